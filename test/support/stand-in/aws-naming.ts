import { AWS_ACCOUNT_ID, type Creation } from "./behaviour";
import type { Values } from "./values";

export function partitionOf(region: string): string {
  if (region.startsWith("cn-")) return "aws-cn";
  return region.startsWith("us-gov-") ? "aws-us-gov" : "aws";
}

export function arn(service: string, region: string, resource: string): string {
  return `arn:${partitionOf(region)}:${service}:${service === "iam" ? "" : region}:${AWS_ACCOUNT_ID}:${resource}`;
}

/** The name given, or one that the provider makes from the prefix. */
export function nameOf(name: string | null, prefix: string | null, { serial }: Creation): string {
  return name ?? `${prefix ?? "terraform-"}20250101${String(serial).padStart(18, "0")}`;
}

/** The `compute` of an EC2 type: its id, ARN and owner, and whatever `more` adds. */
export function ec2(prefix: string, kind: string, more?: (values: Values, creation: Creation) => Values) {
  return (values: Values, creation: Creation): Values => {
    const id = values.id ?? creation.newId(prefix);
    const identity = { id, arn: arn("ec2", values.region, `${kind}/${id}`), owner_id: AWS_ACCOUNT_ID };
    return { ...identity, ...more?.({ ...values, id }, creation) };
  };
}
