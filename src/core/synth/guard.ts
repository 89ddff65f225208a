import { TerraformStack } from "cdktf";
import { append, groupBy, unique } from "../../util/collections";
import { Schema } from "../schema";
import { blockOf, parseAddress, withKey } from "../../terraform/address";
import { isObject, Json, JsonObject } from "../../terraform/json";
import { Block } from "../../terraform/config";
import { argumentsOf, isPresent, Member, placedAddress, placedBlock } from "./member";
import { Chain } from "./moves";
import { isProtectedBlock, PROTECTED } from "./suffixes";

const GUARD = { type: "terraform_data", name: "keyed_guard" };
const guardNames = new WeakMap<TerraformStack, string>();

/** Gives a stack's guard a name of its own, for JSON that shares its folder with that of other stacks. */
export function nameGuard(stack: TerraformStack, suffix: string): void {
  guardNames.set(stack, `${GUARD.name}_${suffix}`);
}

/**
 * `prevent_destroy` holds only while its block is in the configuration, and a protected block goes with its last entry.
 *
 * So every stack has a guard, itself protected, with one instance for each protected block: a block that simply
 * vanishes makes the plan fail. A block that members are known to have left stays behind, empty, to refuse for
 * any that were dropped in the same edit, and its guard is moved along or released.
 */
export function guard(members: Member[], departures: Chain[]): { blocks: Block[]; chains: Chain[] } {
  const name = (members[0] && guardNames.get(members[0].element.cdktfStack)) ?? GUARD.name;
  const guardOf = (block: string) => withKey(`${GUARD.type}.${name}`, block);
  const live = groupBy(
    members.filter((member) => isPresent(member) && isProtectedBlock(member.placedName)),
    placedBlock,
  );
  const vacatedIn = (addresses: string[]) => {
    const places = addresses.filter((address) => address.includes(PROTECTED)).map(parseAddress);
    const blocks = unique(places.filter(({ modules }) => !modules).map(blockOf));
    return blocks.filter((block) => isProtectedBlock(block) && !live.has(block));
  };
  const leavers = new Map<string, Member[]>();
  for (const member of members) {
    for (const block of vacatedIn([...member.formerAddresses, placedAddress(member)])) append(leavers, block, member);
  }
  const vacated = unique([...leavers.keys(), ...departures.flatMap(({ addresses }) => vacatedIn(addresses))]);

  // The guard follows to a block that is all newcomers; any other block may have a guard in the state already.
  const successorOf = (left: string) => {
    const arrivals = groupBy(leavers.get(left)?.filter(isPresent) ?? [], placedBlock);
    return [...arrivals].find(([block, arrived]) => live.get(block)?.length === arrived.length)?.[0];
  };
  const chains = [...groupBy(vacated, successorOf)].flatMap(([successor, left]): Chain[] =>
    successor
      ? [{ addresses: [...left, successor].map(guardOf) }]
      : left.map((block) => ({ addresses: [guardOf(block)], forget: true })),
  );

  const lifecycle = { prevent_destroy: true };
  const emptyBlocks = [...leavers].map(([block, [sample]]): Block => {
    const { provider } = sample.body;
    const body = { ...unknownLike(argumentsOf(sample), Schema.of(sample.element)), ...(provider && { provider }) };
    return { ...parseAddress(block), body: { ...body, for_each: {}, lifecycle: { ...lifecycle } } };
  });
  const guarded = Object.fromEntries([...live.keys()].map((block) => [block, true]));
  return { blocks: [{ ...GUARD, name, body: { for_each: guarded, lifecycle } }, ...emptyBlocks], chains };
}

/** Terraform validates an empty block too. These arguments pass, and refer to nothing that may be gone. */
function unknownLike(body: JsonObject, schema: Schema): JsonObject {
  const blank = (name: string, value: Json | undefined): Json | undefined => {
    if (schema.isBlock(name) !== false && isObject(value)) return unknownLike(value, schema.nested(name));
    if (schema.isBlock(name) !== false && Array.isArray(value) && value.every(isObject)) {
      return value.map((item) => unknownLike(item, schema.nested(name)));
    }
    return value === null ? null : "${each.value}";
  };
  const { dynamic, ...written } = body;
  const generated = Object.entries(isObject(dynamic) ? dynamic : {}).map(([name, block]) => {
    return [name, isObject(block) ? block.content : undefined] as const;
  });
  return Object.fromEntries(
    [...generated, ...Object.entries(written)].map(([name, value]) => [name, blank(name, value)]),
  );
}
