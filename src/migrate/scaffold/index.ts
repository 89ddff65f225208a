import { groupBy } from "../../util/collections";
import { StateObject } from "../../terraform/read/state";
import { declareAcls } from "./acls";
import { declareNsgs, declareResourceGroups } from "./azure-groups";
import { declareNetworks } from "./azure-networks";
import { App, call, Code, Props } from "./code";
import { Work } from "./draft";
import { Inventory, Remark } from "./inventory";
import { declareSecurityGroups } from "./security-groups";
import { declareVpcs } from "./vpcs";

export interface Scaffold {
  /** A whole TypeScript app. */
  readonly code: string;
  /** How many objects of the state it describes. */
  readonly covered: number;
  readonly leftOver: readonly Remark[];
  /** What the next apply would change in objects that it describes, beside their Name tags. */
  readonly differences: readonly Remark[];
}

/** Writes the app whose constructs describe the networks and firewalls in a state. */
export function scaffold(objects: readonly StateObject[], stackName: string): Scaffold {
  const [app, state] = [new App(), new Inventory(objects)];
  const regional = [
    "aws_vpc",
    "aws_security_group",
    "aws_network_acl",
    "aws_vpc_security_group_ingress_rule",
    "aws_network_acl_rule",
  ];
  const regions = regional.flatMap((type) => state.of(type).flatMap(({ region }) => region ?? []));
  const [[region] = []] = [...groupBy(regions, String)].sort(([, a], [, b]) => b.length - a.length);
  const work: Work = { app, state, references: new Map(), region };
  const provider = (name: string, type: string, props: Props) => {
    if (!state.types.some((it) => it.startsWith(`${name}_`))) return;
    app.declare(
      name,
      call(`new ${app.use(type, `@cdktf/provider-${name}/lib/provider`)}`, new Code("stack"), name, props),
    );
  };
  const defaultTags = state.defaultTags && [{ tags: state.defaultTags }];
  provider("aws", "AwsProvider", { region, defaultTags });
  provider("azurerm", "AzurermProvider", { features: [{}] });

  const addEndpoints = declareVpcs(work);
  declareAcls(work);
  declareSecurityGroups(work);
  addEndpoints();
  declareResourceGroups(work);
  declareNsgs(work);
  declareNetworks(work);
  return {
    code: app.print(stackName),
    covered: state.coveredCount,
    leftOver: state.leftOver,
    differences: state.differences,
  };
}
