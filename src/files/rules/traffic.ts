import { Problem } from "../../core/problems";
import { isIcmp, tryProtocolNumber } from "../../net/protocols";
import { Value } from "../document";
import { Column, column, neverEmpty } from "../fields/columns";
import { asNumber, asPortRange, EVERY_PORT } from "../fields/numbers";
import { asWord, Reader } from "../fields/values";
import { Direction } from "./shape";

/** The traffic of a rule that has one protocol and one range of ports. */
export interface TrafficRow {
  readonly protocol?: string;
  readonly service?: string;
  readonly fromPort?: number;
  readonly toPort?: number;
  readonly icmpType?: number;
  readonly icmpCode?: number;
  /** Set if both ports come from one cell. */
  readonly portSpan?: "every" | "some";
}

function asSpan(value: Value): TrafficRow {
  const range = asPortRange(value);
  if (range.service) return { service: range.service };
  return { fromPort: range.from, toPort: range.to, portSpan: range === EVERY_PORT ? "every" : "some" };
}

function asFirstPort(value: Value): TrafficRow {
  if (value === "'-1") return { fromPort: -1 };
  const span = asSpan(value);
  return !span.service && span.fromPort === span.toPort ? { fromPort: span.fromPort } : span;
}

function asProtocol(value: Value): string {
  if (typeof value === "string" && /^\s*-?\d+\.0\s*$/.test(value)) return String(asNumber(value));
  // The console writes "TCP (6)", and puts a quote before -1 to keep it from being a formula.
  const protocol = asWord(value).replace(/^[\w-]+ \((\d+)\)$|^'(-1)$/, "$1$2");
  return /^(\*|any)$/i.test(protocol) ? "all" : protocol;
}

export const TRAFFIC_COLUMNS: Column<TrafficRow>[] = [
  neverEmpty(column("protocol", asProtocol, "ip_protocol", "proto")),
  { names: ["from_port", "start_port", "port_from"], fields: ["fromPort", "toPort", "service"], read: asFirstPort },
  column("toPort", (value) => (value === "'-1" ? -1 : asNumber(value)), "end_port", "port_to"),
  {
    names: ["ports", "port", "port_range", "port_number", "destination_port", "dest_port", "dst_port"],
    fields: ["fromPort", "toPort", "service"],
    read: asSpan,
  },
  column("service", asWord),
  column("icmpType", asNumber),
  column("icmpCode", asNumber),
];

/** Keeps a range of ports from being taken for an ICMP type and code. */
export function settlePorts<Row extends TrafficRow>(given: Row): { row: Omit<Row, "portSpan">; problems: Problem[] } {
  if (given.portSpan === undefined) return { row: given, problems: [] };
  const { portSpan, ...row } = given;
  if (!isIcmp(tryProtocolNumber(given.protocol ?? "") ?? NaN)) return { row, problems: [] };
  const { fromPort, toPort, ...portless } = row;
  const message = "fromPort is set, but ICMP has no ports. Give icmpType and icmpCode, or neither for all.";
  return { row: portless as typeof row, problems: portSpan === "every" ? [] : [{ field: "fromPort", message }] };
}

/** Only the far end of such a rule can be given, so `source` implies ingress and `destination` egress. */
export function farEndColumns<Row>(fields: Column<Row>["fields"], read: Reader<Partial<Row>>) {
  const end = (name: string, direction: Direction) => ({
    names: [name, ...["cidr", "cidrs", "ip", "address"].map((it) => `${name}_${it}`)],
    fields: [...fields, "direction" as const],
    read: (value: Value) => ({ ...read(value), direction }),
  });
  return [end("source", "ingress"), end("destination", "egress")];
}
