import { Problem } from "../../core/problems";
import { Column, column, FieldOf, neverEmpty } from "../fields/columns";
import { EntryRow } from "../fields/entry-columns";
import { asBoolean, asChoice, asKey, asWord } from "../fields/values";
import { serviceNamed } from "../../net/services";
import { Translation } from "./exports";

export type Direction = "ingress" | "egress";

/** What a row of any kind of rule can say. */
export interface RuleRow extends EntryRow {
  readonly key?: string;
  /** The key, unless the row has one already. */
  readonly name?: string;
  readonly direction?: Direction;
  /** The id that an export gives the rule. */
  readonly cloudId?: string;
}

/** Something that the cloud lets only one rule have. */
export interface Claim {
  readonly field: string;
  /** Equal for claims that clash, and fit for a message: "ingress rule number 100". */
  readonly what: string;
  readonly remedy: string;
}

export interface Interpretation<Rule> {
  readonly rule: Rule;
  /** The given key, or else one from the rule's identity. */
  readonly key: string;
  /** Keys need only differ within one scope. */
  readonly keyScope?: string;
  /** Set if the row is only some parts of its key's rule, and other rows may give other parts. */
  readonly parts?: readonly string[];
  readonly problems: readonly Problem[];
  readonly claims: readonly Claim[];
}

/** The columns that say which group or ACL a row is for. */
export interface OwnerColumns {
  readonly noun: string;
  readonly names: readonly string[];
  readonly ids: readonly string[];
  /** Those of them that other tools use for a rule's peer, outside tables. */
  readonly inTablesOnly?: readonly string[];
}

/** All that a reader needs to know of one kind of rule. */
export interface RuleShape<Row extends RuleRow, Rule> {
  /** Beside those of `RuleRow`. */
  readonly columns: readonly Column<Row>[];
  /** What to give, for each field that no row may lack. */
  readonly required: Partial<Record<FieldOf<Row>, string>>;
  readonly owners: OwnerColumns;
  readonly fromCloud: Translation;
  /** The id to import a rule by, if it follows from its owner's. */
  importId?(row: Row, ownerId: string, key: string | undefined): string;
  /** How to get an export that has ids. */
  readonly exportCommand: string;
  /** Top-level fields that hold one text about the whole file. */
  readonly settings?: readonly string[];
  /** Whether the cloud names its rules, so that a row may have a name beside its key. */
  readonly hasNames?: boolean;
  /** Also runs for rows that lack fields or had bad ones; problems with those fields are dropped. */
  interpret(row: Omit<Row, "key">, key: string | undefined): Interpretation<Rule>;
}

export const asDirection = asChoice<Direction>([
  ["ingress", "ingress", "inbound", "in", "incoming", "inbound/ingress"],
  ["egress", "egress", "outbound", "out", "outgoing", "outbound/egress"],
]);

export const asAction = asChoice<"allow" | "deny">([
  ["allow", "allow", "permit", "accept"],
  ["deny", "deny", "drop", "block"],
]);

/** A column for people, of which nothing reaches the cloud. */
export const remarks = (...names: string[]) => ({ names, fields: [], read: () => ({}) });

/** In the AWS console, "Type" is a name for the protocol and ports, which have columns of their own too. */
const isConsoleType = (text: string) =>
  /^(all|custom|dns|echo|ms|mysql|oracle|pop3s?|imap|elastic|cqlsh)\b|\(\d+\)$/i.test(text) ||
  !!serviceNamed(text.replace("*", ""));

export const RULE_COLUMNS: Column<RuleRow>[] = [
  column("name", asKey, "rule_name", "security_rule_name"),
  column("key", asKey),
  neverEmpty(column("direction", asDirection, "rule_direction", "traffic_direction", "rule_type")),
  neverEmpty({
    names: ["type"],
    fields: ["direction"] as const,
    read: (value) => (isConsoleType(asWord(value)) ? {} : { direction: asDirection(value) }),
  }),
  {
    names: ["egress", "is_egress"],
    fields: ["direction"],
    emptyOnlyWith: ["direction"],
    read: (value) => ({ direction: asBoolean(value) ? "egress" : "ingress" }),
  },
  remarks("comment", "comments"),
  remarks("notes", "note", "remarks"),
];
