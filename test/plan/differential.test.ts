import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import { TerraformResource, TerraformVariable } from "cdktf";
import { Construct } from "constructs";
import fc from "fast-check";
import { KeyedGroup } from "../../src";
import { resourceSchema } from "../support/stand-in/schema";
import { synth } from "../support/synth";
import { describeTerraform, workspace } from "../support/terraform";

// Deep nesting, sets of blocks, lists of objects that are no blocks, single blocks, maps and secrets.
const TYPES = `
  aws_appmesh_route aws_autoscaling_group aws_batch_job_definition aws_cloudfront_distribution
  aws_cloudwatch_event_target aws_codebuild_project aws_codepipeline aws_cognito_user_pool aws_db_instance
  aws_dynamodb_table aws_ecs_service aws_ecs_task_definition aws_eks_node_group aws_emr_cluster aws_lambda_function
  aws_launch_template aws_lb_listener_rule aws_route53_record aws_route_table aws_s3_bucket_lifecycle_configuration
  aws_s3_bucket_replication_configuration aws_security_group aws_verifiedpermissions_identity_source
  azurerm_api_management azurerm_application_gateway azurerm_container_app azurerm_container_group
  azurerm_cosmosdb_account azurerm_firewall_policy_rule_collection_group azurerm_key_vault azurerm_kubernetes_cluster
  azurerm_linux_web_app azurerm_monitor_autoscale_setting azurerm_network_security_group azurerm_route_table
  azurerm_windows_function_app`
  .trim()
  .split(/\s+/);
const KEYS = ["a", "b", "c", "d"];
const SEED = Number(process.env.TEST_SEED ?? 1);

const camelCase = (name) => name.replace(/_(.)|(?<=\d)([a-z])/g, (_, a, b) => (a ?? b).toUpperCase());

/** Stand-ins for tokens, which only exist once there is a stack. */
const string = fc.oneof(
  fc.stringMatching(/^[a-z]{3,8}$/),
  fc.constantFrom("@variable", "in @variable", "@sibling", 'say "@sibling"\n', "$${text}", "back\\slash", "1", "true"),
);

function valueOf(type) {
  if (type === "number") return fc.integer({ min: 0, max: 9 });
  if (type === "bool") return fc.boolean();
  if (typeof type === "string") return string;
  const [kind, inner] = type;
  if (kind === "map")
    return fc.dictionary(fc.constantFrom("x", "Name", "a b"), valueOf(inner), { noNullPrototype: true });
  if (kind !== "object") return fc.array(valueOf(inner), { maxLength: 2 });
  return fc.record(Object.fromEntries(Object.entries(inner).map(([name, field]) => [camelCase(name), valueOf(field)])));
}

function propsOf({ attributes, blocks }, depth = 0) {
  const fields = {};
  const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
  for (const { name, type, required, optional } of attributes) {
    if (required) fields[camelCase(name)] = valueOf(type);
    else if (optional && !["id", "region", "tags_all", "name_prefix"].includes(name))
      fields[camelCase(name)] = sometimes(valueOf(type));
  }
  for (const { name, block, nesting, minItems, maxItems } of blocks) {
    if (minItems === 0 && depth >= 4) continue;
    const item = propsOf(block, depth + 1);
    const value = nesting === "single" || maxItems === 1 ? item : fc.array(item, { minLength: minItems, maxLength: 2 });
    fields[camelCase(name)] = minItems > 0 ? value : sometimes(value);
  }
  return fc.record(fields);
}

function classOf(type) {
  const [provider, ...words] = type.split("_");
  const exported = Object.values<any>(require(`@cdktf/provider-${provider}/lib/${words.join("-")}`));
  return exported.find((candidate) => candidate.prototype instanceof TerraformResource);
}

/** The same code for either kind of scope. Entry "d" is behind a switch that is on. */
function build(types, scopeOf) {
  return synth(
    (stack) => {
      const variable = new TerraformVariable(stack, "text", { default: "given" });
      const scopeFor = scopeOf(stack, new TerraformVariable(stack, "on", { default: true }).booleanValue);
      for (const [index, key] of KEYS.entries()) {
        const scope = scopeFor(key);
        const sibling = new S3Bucket(scope, "sibling", { bucket: `of-${key}` });
        const withTokens = (_, value) =>
          typeof value === "string"
            ? value.replace("@variable", () => variable.stringValue).replace("@sibling", () => sibling.bucket)
            : value;
        for (const type of types) {
          const sample = fc.sample(propsOf(resourceSchema(type)!), {
            seed: SEED + index,
            numRuns: 1,
            unbiased: true,
          })[0];
          const props = { ...JSON.parse(JSON.stringify(sample), withTokens), ...("name" in sample && { name: key }) };
          const resource = new (classOf(type))(scope, type, props);
          if (!(scope.node.scope instanceof KeyedGroup)) resource.overrideLogicalId(key);
        }
      }
    },
    ["aws", "azurerm"],
  );
}

/** What was planned and what was stored for each object, less the values that the cloud makes up. */
async function objectsOf(config) {
  const ws = await workspace();
  const { json } = await ws.apply(config, { json: true });
  const state = await ws.state();
  const objects = json.resource_changes
    .filter(({ type }) => type !== "aws_s3_bucket")
    .map(({ type, name, index, address, change: { after, after_unknown: unknown, after_sensitive: sensitive } }) => {
      const stored = Object.entries(state[address]).filter(
        ([field]) => !JSON.stringify(unknown[field] ?? "").includes("true"),
      );
      return [`${type} ${index ?? name}`, { after, unknown, sensitive, stored: Object.fromEntries(stored) }];
    });
  return Object.fromEntries(objects);
}

const batches = [0, 1, 2, 3, 4, 5].map((batch) => [TYPES.filter((_, index) => index % 6 === batch)]);

describeTerraform(`folding never changes meaning (seed ${SEED})`, () => {
  test.each(batches)("%j", async (types) => {
    const plain = build(types, (stack) => (key) => new Construct(stack, key));
    const folded = build(types, (stack, on) => {
      const group = new KeyedGroup(stack, "group");
      return (key) => group.entry(key, { enabled: key !== "d" || on });
    });
    expect(JSON.stringify(folded)).toContain('"dynamic"');

    const expected = await objectsOf(plain);
    expect(Object.keys(expected)).toHaveLength(types.length * KEYS.length);
    expect(await objectsOf(folded)).toEqual(expected);
  });
});
