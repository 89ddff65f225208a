import { KeyedEntry } from "../../../core/entry";
import { EntryOptions } from "../../../core/options";
import { Problem, problem } from "../../../core/problems";
import { isToken } from "../../../core/tokens";
import { formatCidr, overlaps } from "../../../net/cidr";
import { rangesOfVpc } from "../layout/layout";
import { Vpc } from "../vpc";

export interface Side {
  readonly role: "requester" | "accepter";
  readonly vpc: Vpc;
  /** The tiers that get a route to the other side. */
  readonly tiers: string[];
}

export interface Link {
  readonly entry: KeyedEntry;
  readonly enabled: EntryOptions["enabled"];
  readonly sides: readonly [Side, Side];
}

const named = ({ entry }: { entry: KeyedEntry }) => JSON.stringify(entry.key);
const withRange = (vpc: Vpc) => `${named(vpc)} (${rangesOfVpc(vpc.layout).map(formatCidr).join(", ")})`;

function rangesOverlap(a: Vpc, b: Vpc): boolean {
  return rangesOfVpc(a.layout).some((first) => rangesOfVpc(b.layout).some((second) => overlaps(first, second)));
}

/** All that is wrong with a peering, alone and beside the earlier ones. */
export function linkProblems(link: Link, earlier: Link[]): Problem[] {
  const [requester, accepter] = link.sides.map(({ vpc }) => vpc);
  if (requester === accepter)
    return [problem("accepter", `is ${named(accepter)}, the requester itself. Give another VPC.`)];
  const problems = link.sides.flatMap(({ role, vpc, tiers }) => vpc.tables.tierListProblems(`${role}Tiers`, tiers));
  if (link.entry.absent) return problems;

  for (const { role, vpc } of link.sides.filter((side) => side.vpc.layout.options.forget)) {
    problems.push(problem(role, `${named(vpc)} is forgotten. Give the peering forget: true too, or remove it.`));
  }
  if (rangesOverlap(requester, accepter)) {
    const rest = `${withRange(accepter)} overlaps ${withRange(requester)}, so AWS cannot peer them. Give one another range.`;
    problems.push(problem("accepter", rest));
  }
  // Two different switches may well exclude each other.
  const rivals = earlier.filter(
    ({ enabled }) => !isToken(enabled) || !isToken(link.enabled) || enabled === link.enabled,
  );
  return [...problems, ...rivals.flatMap((rival) => conflicts(link, rival))];
}

function conflicts(link: Link, rival: Link): Problem[] {
  const sideAt = ({ sides }: Link, vpc: Vpc) => sides.find((side) => side.vpc === vpc);
  const peerOf = ({ sides }: Link, vpc: Vpc) => sides.find((side) => side.vpc !== vpc)!.vpc;
  const shared = link.sides.filter(({ vpc }) => sideAt(rival, vpc));
  if (shared.length === 2) {
    const message = `${named(rival)} peers ${shared.map(({ vpc }) => named(vpc)).join(" and ")} already. Remove one of the two.`;
    return [{ field: "accepter", message }];
  }
  return shared.flatMap(({ role, vpc, tiers }) => {
    const [peer, rivalPeer] = [peerOf(link, vpc), peerOf(rival, vpc)];
    if (!rangesOverlap(peer, rivalPeer) || !tiers.some((tier) => sideAt(rival, vpc)!.tiers.includes(tier))) return [];
    const message =
      `${named(vpc)} would route to both ${withRange(peer)} and, by ${named(rival)}, ${withRange(rivalPeer)}, which ` +
      `overlap. Give one another range, or give the two peerings different tiers of ${named(vpc)}.`;
    return [{ field: `${role}Tiers`, message }];
  });
}
