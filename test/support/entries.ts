import { EbsVolume } from "@cdktf/provider-aws/lib/ebs-volume";
import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import { forEach } from "../../src";

/** Disks have no cloud identity, and a new size updates one in place. */
export function disks(scope, map, props = {}, id = "disks") {
  const build = (entry, { size = 10, own = {} }: any) =>
    new EbsVolume(entry, "disk", { availabilityZone: "us-east-1a", size, ...own });
  return forEach(scope, id, map, build, props);
}

/** A bucket's name is its cloud identity, and a new name replaces it. */
export function buckets(scope, map, props = {}, id = "buckets") {
  const build = (entry, { name, tags }: any, key) => new S3Bucket(entry, "bucket", { bucket: name ?? key, tags });
  return forEach(scope, id, map, build, props);
}

export const disk = (key, suffix = "") => `aws_ebs_volume.disks_disk${suffix}["${key}"]`;
export const bucket = (key, suffix = "") => `aws_s3_bucket.buckets_bucket${suffix}["${key}"]`;
export const move = (from, to) => `${from} -> ${to}`;

/** A plan's changes less those to Terraform's own bookkeeping resources. */
export function inCloud(plan) {
  const kinds = Object.entries<string[]>(plan.changes).map(([kind, addresses]) => {
    return [kind, addresses.filter((address) => !address.startsWith("terraform_data."))] as const;
  });
  return Object.fromEntries(kinds.filter(([, addresses]) => addresses.length > 0));
}
