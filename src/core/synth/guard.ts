import { TerraformStack } from "cdktf";
import { append, groupBy, unique } from "../../util/collections";
import { Schema } from "../schema";
import { blockOf, parseAddress, withKey } from "../../terraform/address";
import { isObject, Json, JsonObject } from "../../terraform/json";
import { GUARD, isStop, STOP } from "../../terraform/helpers";
import { interpolate } from "../../terraform/template";
import { Block } from "../../terraform/config";
import { argumentsOf, isPresent, Member, placedAddress, placedBlock } from "./member";
import { Chain } from "./moves";
import { isProtectedBlock, PROTECTED } from "./suffixes";

const guardNames = new WeakMap<TerraformStack, string>();

/** Gives a stack's guard a name of its own, for JSON that shares its folder with that of other stacks. */
export function nameGuard(stack: TerraformStack, suffix: string): void {
  guardNames.set(stack, `${GUARD}_${suffix}`);
}

const guardName = ({ element }: Member) => guardNames.get(element.cdktfStack) ?? GUARD;

/** Makes an apply with `-target` create the guard together with what it protects. */
export function waitForGuard(members: Member[]): void {
  for (const member of members.filter(({ placedName }) => isProtectedBlock(placedName))) {
    const guardBlock = interpolate(`terraform_data.${guardName(member)}`);
    member.body.depends_on = [...((member.body.depends_on ?? []) as string[]), guardBlock];
  }
}

/**
 * `prevent_destroy` holds only while its block is in the configuration, and a protected block goes with its last entry.
 *
 * So every stack has a guard, itself protected, with one instance for each protected block: a block that simply
 * vanishes makes the plan fail. A block that members are known to have left stays behind, empty, to refuse for
 * any that were dropped in the same edit, and its guard is moved along or released.
 */
export function guard(members: Member[], departures: Chain[]): { blocks: Block[]; chains: Chain[] } {
  const name = members[0] ? guardName(members[0]) : GUARD;
  const guardOf = (block: string) => withKey(`terraform_data.${name}`, block);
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

  // The guard follows to a block whose members all come from the vacated one. Any other may have a guard already.
  const successorOf = (left: string) => {
    const arrivals = groupBy(leavers.get(left)?.filter(isPresent) ?? [], placedBlock);
    return [...arrivals].find(([block, arrived]) => live.get(block)?.length === arrived.length)?.[0];
  };
  // If the next guard exists all the same, Terraform skips that move and destroys the spare, which protects nothing.
  const spareOf = (block: string) => withKey(`terraform_data.${name}__spare`, block);
  const chains = [...groupBy(vacated, successorOf)].flatMap(([successor, left]): Chain[] =>
    successor
      ? [{ addresses: [...left.flatMap((block) => [guardOf(block), spareOf(block)]), guardOf(successor)] }]
      : left.map((block) => ({ addresses: [guardOf(block)], forget: true })),
  );

  const emptyBlocks = [...leavers].map(([block, [sample]]) => emptyBlock(parseAddress(block).name, sample));
  const guarded = Object.fromEntries([...live.keys()].map((block) => [block, true]));
  const body = { for_each: guarded, lifecycle: { prevent_destroy: true } };
  return { blocks: [{ type: "terraform_data", name, body }, ...emptyBlocks], chains };
}

/** The blocks behind the stop addresses in some chains. A lock uses those only for a type that has a member. */
export function stopBlocks(members: Member[], chains: Chain[]): Block[] {
  const types = unique(chains.flatMap(({ addresses }) => addresses.filter(isStop).map((it) => parseAddress(it).type)));
  return types.sort().map((type) =>
    emptyBlock(
      STOP,
      members.find((member) => member.type === type)!,
    ),
  );
}

/** A block with no instances, which refuses to destroy any that a state has in it. */
function emptyBlock(name: string, sample: Member): Block {
  const { provider } = sample.body;
  const body = { ...unknownLike(argumentsOf(sample), Schema.of(sample.element)), ...(provider && { provider }) };
  return { type: sample.type, name, body: { ...body, for_each: {}, lifecycle: { prevent_destroy: true } } };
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
