import { createHash } from "node:crypto";
import { arn, partitionOf } from "./aws-naming";
import { architectureOf, keyArnOf } from "./aws-services";
import { type Account, AWS_ACCOUNT_ID } from "./behaviour";
import type { Cloud } from "./cloud";
import { dataSourceSchema } from "./schema";
import { isEmpty, markComputed, resolveUnknowns, type Values } from "./values";

const digest = (text: string) => createHash("sha256").update(text).digest("hex").slice(0, 16);

const READERS: Record<string, (config: Values, account: Account, cloud: Cloud) => Values> = {
  aws_ssm_parameter: ({ name }, { region }, cloud) => {
    const fallback = name.includes("/ami-") ? `ami-0${digest(region + name)}` : `value-of-${name}`;
    const value = cloud.parameters.get(name) ?? fallback;
    const path = name.replace(/^\//, "");
    return { id: name, arn: arn("ssm", region, `parameter/${path}`), type: "String", value, insecure_value: value };
  },
  aws_partition: (_config, { region }) => {
    const partition = partitionOf(region);
    const [suffix, prefix] =
      partition === "aws-cn" ? ["amazonaws.com.cn", "cn.com.amazonaws"] : ["amazonaws.com", "com.amazonaws"];
    return { id: partition, partition, dns_suffix: suffix, reverse_dns_prefix: prefix };
  },
  aws_region: (config, account) => {
    const name = config.name ?? account.region;
    return { id: name, name, region: name, endpoint: `ec2.${name}.amazonaws.com` };
  },
  aws_caller_identity: (_config, { region }) => ({
    id: AWS_ACCOUNT_ID,
    account_id: AWS_ACCOUNT_ID,
    arn: arn("iam", region, "user/terraform"),
  }),
  aws_availability_zones: (_config, { region }) => ({ id: region, names: [..."abc"].map((zone) => region + zone) }),
  aws_ec2_instance_type: ({ instance_type: type }) => ({ id: type, supported_architectures: [architectureOf(type)] }),
  aws_iam_policy_document: (config) => {
    const inherited = (config.source_policy_documents ?? []).flatMap(
      (text: string) => JSON.parse(text).Statement ?? [],
    );
    const policy = {
      Version: config.version ?? "2012-10-17",
      Statement: [...inherited, ...config.statement.map(policyStatement)],
    };
    return { json: JSON.stringify(policy, null, 2), minified_json: JSON.stringify(policy) };
  },
  aws_eip: ({ id }, _account, cloud) => cloud.get("aws_eip", id)?.values ?? {},
  aws_kms_key: ({ key_id: key }) => ({ arn: keyArnOf(key) }),
  azurerm_managed_disk: ({ name }, _account, cloud) => {
    const disk = cloud.objects().find(({ type, values }) => type === "azurerm_managed_disk" && values.name === name);
    if (!disk) throw new Error(`Managed Disk ${name} was not found`);
    return { ...disk.values, source_resource_id: disk.values.source_resource_id ?? "" };
  },
  azurerm_client_config: (_config, { subscriptionId }) => ({ subscription_id: subscriptionId }),
};

/** The same configuration always reads the same values. A type with no reader gets its arguments back, with an id. */
export function readDataSource(type: string, config: Values, provider: Account, cloud: Cloud): Values {
  const schema = dataSourceSchema(type)!;
  const account = { ...provider, region: config.region ?? provider.region };
  const id = digest(type + JSON.stringify(config));
  const read: Values = { id, region: account.region, ...READERS[type]?.(config, account, cloud) };

  const values = { ...config };
  for (const { name, computed } of schema.attributes) if (computed) values[name] ??= read[name];
  return resolveUnknowns(schema, markComputed(schema, values), id);
}

function policyStatement(statement: Values): Values {
  const oneOrMany = (items: string[] | null) => (isEmpty(items) ? undefined : items!.length > 1 ? items : items![0]);
  const principals = (blocks: Values[]) =>
    isEmpty(blocks) ? undefined : Object.fromEntries(blocks.map((it) => [it.type, oneOrMany(it.identifiers)]));
  const conditions: Values = {};
  for (const { test, variable, values } of statement.condition) (conditions[test] ??= {})[variable] = oneOrMany(values);
  return {
    Sid: statement.sid ?? undefined,
    Effect: statement.effect ?? "Allow",
    Action: oneOrMany(statement.actions),
    NotAction: oneOrMany(statement.not_actions),
    Resource: oneOrMany(statement.resources),
    NotResource: oneOrMany(statement.not_resources),
    Principal: principals(statement.principals),
    NotPrincipal: principals(statement.not_principals),
    Condition: isEmpty(conditions) ? undefined : conditions,
  };
}
