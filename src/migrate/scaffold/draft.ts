import { App, call, Code, Printable, Props } from "./code";
import { Inventory, Item } from "./inventory";

/** What every step of a scaffold works on. */
export interface Work {
  readonly app: App;
  readonly state: Inventory;
  /** The expression for each id that the code gives. Azure's are in lower case. */
  readonly references: Map<string, Code>;
  /** The provider's region. */
  readonly region?: string;
}

export const refer = ({ references }: Work, id: string | undefined): Printable =>
  (id !== undefined && references.get(id.toLowerCase())) || id;

export interface SubnetDraft {
  readonly item: Item;
  readonly zone: string;
  readonly table: Item;
}

export interface TierDraft {
  readonly key: string;
  readonly access: "public" | "private" | "isolated";
  readonly subnets: SubnetDraft[];
  readonly isShared: boolean;
  /** The tier whose tables it uses, if it has none of its own. */
  readonly owner?: TierDraft;
  readonly props: Props;
}

/** A VPC whose props are still being gathered. */
export interface VpcDraft {
  readonly key: string;
  readonly item: Item;
  readonly region: string;
  readonly variable: string;
  readonly name: string;
  /** Those that all its parts inherit. */
  readonly tags: Record<string, string>;
  readonly props: Props;
  tiers: TierDraft[];
  /** The NAT gateway that the props give a table in a zone, or one for all zones. */
  natFor(zone: string | undefined): string | undefined;
}

export const callOn = (vpc: VpcDraft, method: string, ...values: Printable[]): Code =>
  call(`${vpc.variable}.${method}`, ...values);

/** Sets the arguments that have no prop, where they are not at their defaults. */
export function override(
  { app }: Work,
  resource: string,
  item: Item,
  defaults: Record<string, string | boolean>,
): void {
  for (const [name, usual] of Object.entries(defaults)) {
    const value = typeof usual === "boolean" ? item.flag(name) : item.text(name);
    if (value !== undefined && value !== usual) app.add(call(`${resource}.addOverride`, name, value));
  }
}

/** A list of subnets as a tier and its zones, if it is one. */
export function placeOf(vpc: VpcDraft, subnetIds: string[]): { tier: string; zones?: string[] } | undefined {
  const tier = vpc.tiers.find(({ subnets }) => subnets.some(({ item }) => item.id === subnetIds[0]));
  const listed = tier?.subnets.filter(({ item }) => subnetIds.includes(item.id));
  if (!tier || listed!.length !== subnetIds.length) return undefined;
  return { tier: tier.key, zones: listed!.length < tier.subnets.length ? listed!.map(({ zone }) => zone) : undefined };
}

/** A list of route tables as the tiers that use them, if it is one. `tiers` is left out for all. */
export function tiersOf(vpc: VpcDraft, tableIds: string[]): { tiers?: string[] } | undefined {
  const wanted = new Set(tableIds);
  const tiers = vpc.tiers.filter((tier) => (tier.owner ?? tier).subnets.every(({ table }) => wanted.has(table.id)));
  const reached = new Set(tiers.flatMap(({ subnets }) => subnets.map(({ table }) => table.id)));
  if (reached.size < wanted.size) return undefined;
  return { tiers: tiers.length < vpc.tiers.length ? tiers.map(({ key }) => key) : undefined };
}
