import { Fn, TerraformResource, TerraformStack } from "cdktf";
import { IConstruct } from "constructs";
import { fail } from "../../core/findings";
import { Problem, reportAll } from "../../core/problems";
import { KeyedScope } from "../../core/scope";
import { UNNAMED } from "../../core/spec";
import { isKnown, isToken, text } from "../../core/tokens";
import { nameProblems, NAMES, renameMessage } from "../names";
import { placementProblems } from "../placement";
import { problemIf } from "../problems";
import { azurerm } from "../provider";
import { checkTags } from "../tags";
import { NsgRuleSetProps } from "./props";

/** The group that a rule set writes to. */
export interface SecurityGroup {
  readonly name: string;
  readonly resourceGroupName: string;
  /** Not known for an existing group that was given by name. */
  readonly id?: string;
  /** Set if the rule set makes the group. */
  readonly resource?: TerraformResource;
}

const ID =
  /^\/subscriptions\/[^/]+\/resourceGroups\/[^/]+\/providers\/Microsoft\.Network\/networkSecurityGroups\/[^/]+$/i;
const PLACE_IN_ID = { resourceGroupName: 4, networkSecurityGroupName: 8 };

/** By the text of a token, which cdktf keeps unique in the process. */
const rulesById = new Map<string, KeyedScope>();

/** Remembers the rules of a group that we make, so that a link to it can wait for them. */
export function rememberRules({ id }: SecurityGroup, rules: KeyedScope): void {
  if (isToken(id)) rulesById.set(id!, rules);
}

/** The rules of a group, if a rule set of the same stack handed its id out. */
export function rulesOfGroup(user: IConstruct, id: string): KeyedScope | undefined {
  const rules = rulesById.get(id);
  return rules && TerraformStack.of(rules) === TerraformStack.of(user) ? rules : undefined;
}

export function securityGroupOf(ruleSet: KeyedScope, props: NsgRuleSetProps): SecurityGroup {
  reportAll(ruleSet, placementProblems(props));
  const exists = props.networkSecurityGroupName !== undefined || props.networkSecurityGroupId !== undefined;
  return exists ? findGroup(ruleSet, props) : makeGroup(ruleSet, props);
}

function makeGroup(ruleSet: KeyedScope, props: NsgRuleSetProps): SecurityGroup {
  const { resourceGroupName, location } = props;
  if (resourceGroupName === undefined || location === undefined) {
    fail(
      ruleSet,
      "there is no security group for the rules. Give resourceGroupName and location to make one; " +
        "or, to fill one that exists, networkSecurityGroupId, or networkSecurityGroupName and resourceGroupName.",
    );
  }
  const { id } = ruleSet.node;
  reportAll(ruleSet, [...nameProblems(NAMES.securityGroup, "name", props.name, id), ...defaultNameProblems(id, props)]);
  checkTags(ruleSet);

  const { NetworkSecurityGroup } = azurerm(ruleSet, "network-security-group");
  // No `securityRule`, not even an empty list: inline and standalone rules overwrite each other.
  const resource = new NetworkSecurityGroup(ruleSet, "group", {
    name: text(props.name ?? id),
    resourceGroupName: text(resourceGroupName),
    location: text(location),
  });
  return { id: resource.id, name: resource.name, resourceGroupName: resource.resourceGroupName, resource };
}

function defaultNameProblems(id: string, { name, movedFrom = [] }: NsgRuleSetProps): Problem[] {
  if (name !== undefined) return [];
  if (id === UNNAMED) return [{ field: "name", message: `the id "${UNNAMED}" names no security group. Set name.` }];
  const formerIds = movedFrom.map((path) => path.split("/").filter(Boolean).at(-1));
  const formerId = formerIds.find((former) => former !== id);
  return problemIf(
    formerId,
    "movedFrom",
    renameMessage(NAMES.securityGroup, `the construct's id, which was "${formerId}"`, `name: "${formerIds[0]}"`),
  );
}

function findGroup(ruleSet: KeyedScope, props: NsgRuleSetProps): SecurityGroup {
  const { networkSecurityGroupId: id } = props;
  if (isKnown(id) && !ID.test(id)) {
    fail(
      ruleSet,
      `networkSecurityGroupId cannot be ${JSON.stringify(id)}. Give the whole id, as in ` +
        "/subscriptions/<id>/resourceGroups/<group>/providers/Microsoft.Network/networkSecurityGroups/<name>.",
    );
  }
  reportAll(ruleSet, [
    ...nameProblems(NAMES.securityGroup, "networkSecurityGroupName", props.networkSecurityGroupName),
    ...(["name", "location"] as const).flatMap((field) =>
      problemIf(
        props[field] !== undefined,
        field,
        `${field} is for a group to make, but an existing one is given. Keep one of the two.`,
      ),
    ),
  ]);

  const part = (field: keyof typeof PLACE_IN_ID): string => {
    const given = props[field];
    if (id === undefined) {
      return (
        text(given) ??
        fail(ruleSet, `${field} is missing. Give it with the group's name, or give networkSecurityGroupId.`)
      );
    }
    if (isToken(id)) return text(given) ?? Fn.element(Fn.split("/", id), PLACE_IN_ID[field]);
    const inId = id.split("/")[PLACE_IN_ID[field]];
    const differs = isKnown(given) && given.toLowerCase() !== inId.toLowerCase();
    reportAll(
      ruleSet,
      problemIf(
        differs,
        field,
        `${field} is "${given}", but networkSecurityGroupId says "${inId}". Correct or remove one.`,
      ),
    );
    return text(given ?? inId);
  };
  return { id: text(id), name: part("networkSecurityGroupName"), resourceGroupName: part("resourceGroupName") };
}
