// Every protocol's ports on one line of numbers. For ICMP, a type and a code take the place of a port.
import { LAST_PORT } from "./ports";
import { ALL, isIcmp, protocolName } from "./protocols";
import { merged, Span, without } from "./spans";

const PORTS = LAST_PORT + 1;
export const ALL_TRAFFIC: Span = { first: 0n, last: BigInt(256 * PORTS - 1) };

export function trafficSpan(protocol: number, from = 0, to = LAST_PORT): Span {
  if (protocol === ALL) return ALL_TRAFFIC;
  return { first: BigInt(protocol * PORTS + from), last: BigInt(protocol * PORTS + to) };
}

/** -1 stands for every type, or every code. */
export function icmpSpan(protocol: number, type: number, code: number): Span {
  if (type < 0) return trafficSpan(protocol);
  return trafficSpan(protocol, type * 256 + Math.max(code, 0), type * 256 + (code < 0 ? 255 : code));
}

/** The ports from which Linux or Windows opens a connection, and so where the replies go. */
export const CLIENT_PORTS = [32768, LAST_PORT] as const;

/** Such as `tcp 80, 443`, or `all but udp 53`. */
export function describeTraffic(set: readonly Span[]): string {
  const rest = without([ALL_TRAFFIC], set);
  if (rest.length === 0) return "all traffic";
  const size = set.reduce((sum, { first, last }) => sum + last - first, 0n);
  return size > ALL_TRAFFIC.last / 2n ? `all but ${partsOf(rest).join("; ")}` : partsOf(set).join("; ");
}

function partsOf(set: readonly Span[]): string[] {
  const byProtocol = new Map<number, string[]>();
  for (const span of merged(set)) {
    const [first, last] = [Number(span.first), Number(span.last)];
    for (let protocol = Math.floor(first / PORTS); protocol * PORTS <= last; protocol++) {
      const [from, to] = [Math.max(first - protocol * PORTS, 0), Math.min(last - protocol * PORTS, LAST_PORT)];
      byProtocol.set(protocol, [...(byProtocol.get(protocol) ?? []), portsText(protocol, from, to)]);
    }
  }
  return [...byProtocol].map(([protocol, ports]) => `${protocolName(protocol)} ${ports.join(", ")}`.trim());
}

function portsText(protocol: number, from: number, to: number): string {
  if (from === 0 && to === LAST_PORT) return "";
  const range = (a: string | number, b: string | number) => (a === b ? `${a}` : `${a}-${b}`);
  if (!isIcmp(protocol)) return range(from, to);
  if (from % 256 === 0 && to % 256 === 255) return `type ${range(from >> 8, to >> 8)}`;
  return `type ${range(`${from >> 8} code ${from % 256}`, `${to >> 8} code ${to % 256}`)}`;
}
