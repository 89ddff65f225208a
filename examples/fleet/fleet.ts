import { EbsVolume } from "@cdktf/provider-aws/lib/ebs-volume";
import { Instance } from "@cdktf/provider-aws/lib/instance";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { VolumeAttachment } from "@cdktf/provider-aws/lib/volume-attachment";
import { TerraformOutput, TerraformStack } from "cdktf";
import { EntryOptions, forEach } from "cdktf-keyed";
import { Construct } from "constructs";

export interface Host extends EntryOptions {
  readonly zone: string;
  readonly disks: Record<string, { readonly device: string; readonly size: number }>;
}

export const HOSTS: Record<string, Host> = {
  "web-1": { zone: "us-east-1a", disks: { logs: { device: "/dev/sdf", size: 20 } } },
  "web-2": { zone: "us-east-1b", disks: { logs: { device: "/dev/sdf", size: 20 } } },
  db: { zone: "us-east-1c", disks: { data: { device: "/dev/sdf", size: 500 }, wal: { device: "/dev/sdg", size: 50 } } },
};

/** Remove a host from the map, and only that instance and its disks go. */
export class Fleet extends TerraformStack {
  constructor(scope: Construct, id: string, hosts: Record<string, Host>) {
    super(scope, id);
    new AwsProvider(this, "aws", { region: "us-east-1" });

    const fleet = forEach(this, "hosts", hosts, (host, { zone, disks }, name) => {
      const instance = new Instance(host, "instance", {
        ami: "resolve:ssm:/aws/service/ami-amazon-linux-latest/al2023-ami-kernel-default-x86_64",
        instanceType: "t3.small",
        availabilityZone: zone,
        metadataOptions: { httpTokens: "required" },
        rootBlockDevice: { encrypted: true },
        tags: { Name: name },
        lifecycle: { ignoreChanges: ["ami"] },
      });
      forEach(host, "disks", disks, (disk, { device, size }) => {
        const volume = new EbsVolume(disk, "volume", { availabilityZone: zone, size, encrypted: true });
        new VolumeAttachment(disk, "attachment", { deviceName: device, instanceId: instance.id, volumeId: volume.id });
        return volume;
      });
      return instance;
    });

    new TerraformOutput(this, "addresses", { value: fleet.toMap((instance) => instance.privateIp) });
  }
}
