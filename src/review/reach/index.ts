import { isIP } from "node:net";
import { describeAddresses, familyOf } from "../../net/addresses";
import { isWholeNumberIn, LAST_PORT } from "../../net/ports";
import { ALL, hasPorts, ICMP, ICMPV6, isIcmp, tryProtocolNumber } from "../../net/protocols";
import { Span, without } from "../../net/spans";
import { CLIENT_PORTS, describeTraffic, icmpSpan, trafficSpan } from "../../net/traffic";
import { groupBy } from "../../util/collections";
import { joinLines, Line, line, plain } from "../../util/line";
import { Place, placesOf } from "../network/ends";
import { Flow, Step, withAnyAddress } from "./flow";
import { Network } from "../network/network";
import { rangesLine } from "../network/rules";
import { Walk } from "./walk";

export interface Question {
  readonly source: string;
  readonly destination: string;
  readonly port?: number;
  readonly protocol?: string;
  readonly ipVersion?: number;
  readonly sourceGroups?: readonly string[];
  readonly destinationGroups?: readonly string[];
}

export interface Answer {
  readonly verdict: "reachable" | "blocked" | "unknown";
  readonly reason: Line;
  /** One connection's way, as far as it gets. */
  readonly path: readonly Step[];
  /** Some of the connections that were asked about do not get through, or may not. */
  readonly isPartial: boolean;
}

interface Attempt {
  readonly from: Place;
  readonly to: Place;
  readonly start: Flow;
  readonly flows: Flow[];
}

/** Whether any address of one end can open a connection to any of the other. So "blocked" means that none can. */
export function reach(network: Network, question: Question): Answer {
  const sources = placesOf(network, question.source, question.sourceGroups);
  const destinations = placesOf(network, question.destination, question.destinationGroups);
  const isInSeveralVpcs = (places: Place[], end: string) =>
    places.length > 1 && places.every(({ name, subnet }) => subnet && name === end && isIP(end));
  if (isInSeveralVpcs(sources, question.source)) {
    const owners = sources.map(({ subnet }) => subnet!.resource.address).join(" and in ");
    throw new Error(
      `${question.source} is in ${owners}. Give the address of the subnet or the instance that you mean.`,
    );
  }
  if (!isInSeveralVpcs(destinations, question.destination))
    return reachBetween(network, sources, destinations, question);
  // The routes decide which of them is meant.
  const answers = destinations.map((place) => reachBetween(network, sources, [place], question));
  return ["reachable", "unknown", "blocked"].flatMap((verdict) => answers.filter((it) => it.verdict === verdict))[0];
}

export function reachBetween(
  network: Network,
  sources: Place[],
  destinations: Place[],
  question: Pick<Question, "port" | "protocol" | "ipVersion">,
): Answer {
  const { ipVersion } = question;
  if (ipVersion !== undefined && ipVersion !== 4 && ipVersion !== 6)
    throw new Error(`The IP version is ${ipVersion}. Give 4 or 6.`);
  const attempts = ([4, 6] as const).flatMap((family) => {
    const [request, replies] = trafficOf(question, family);
    const walk = new Walk(network, request);
    const ofFamily = (places: Place[]) =>
      places.filter(({ spans }) => familyOf(spans[0]) === family && (ipVersion ?? family) === family);
    const targets = ofFamily(destinations);
    return ofFamily(sources).flatMap((from) =>
      targets.map((to): Attempt => {
        const start: Flow = {
          source: from.spans,
          destination: to.spans,
          nat: from.spans,
          replies: [replies],
          result: "passes",
          steps: [],
        };
        const flows = walk.connect({ ...from, part: "source" }, { ...to, part: "destination" })(start);
        return { from, to, start, flows: withAnyAddress(withAnyAddress(flows, from, "source"), to, "destination") };
      }),
    );
  });
  const flows = attempts.flatMap((attempt) => attempt.flows);
  if (flows.length === 0)
    return { verdict: "blocked", reason: line`the two ends have no IP version in common`, path: [], isPartial: false };

  const { passes = [], unknown = [], blocks = [] } = Object.fromEntries(groupBy(flows, ({ result }) => result));
  // Of those that are blocked, the one that gets furthest says most.
  const shown =
    passes[0] ?? unknown[0] ?? blocks.reduce((best, flow) => (flow.steps.length > best.steps.length ? flow : best));
  const { source, destination, nat, replies } = shown;
  const connection = {
    source: source[0].first,
    destination: destination[0].first,
    nat: nat[0].first,
    replies: replies[0].first,
  };
  const path = shown.steps.map((step) => step(connection));
  if (passes.length === 0) {
    return {
      verdict: unknown.length > 0 ? "unknown" : "blocked",
      reason: path.find(({ result }) => result === shown.result)!.text,
      path,
      isPartial: false,
    };
  }
  const limits = passes.length < flows.length ? limitsOf(network, attempts, passes) : undefined;
  return {
    verdict: "reachable",
    reason: limits ?? line`the request and its replies get through`,
    path,
    isPartial: limits !== undefined,
  };
}

/** The request, and what comes back. For ICMP that is a ping. */
function trafficOf({ port, protocol: name = "tcp" }: Pick<Question, "port" | "protocol">, family: 4 | 6): [Span, Span] {
  const protocol = tryProtocolNumber(name);
  if (protocol === undefined || protocol === ALL)
    throw new Error(`The protocol is ${JSON.stringify(name)}. Give "tcp", "udp", "icmp", or one IANA number.`);
  if (isIcmp(protocol))
    return family === 4
      ? [icmpSpan(ICMP, 8, 0), icmpSpan(ICMP, 0, 0)]
      : [icmpSpan(ICMPV6, 128, 0), icmpSpan(ICMPV6, 129, 0)];
  if (!hasPorts(protocol)) return [trafficSpan(protocol, 0, 0), trafficSpan(protocol, 0, 0)];
  if (port === undefined || !isWholeNumberIn(port, 0, LAST_PORT))
    throw new Error(`The port is ${port ?? "missing"}. Give a number from 0 to ${LAST_PORT}.`);
  return [trafficSpan(protocol, port, port), trafficSpan(protocol, ...CLIENT_PORTS)];
}

function limitsOf(network: Network, attempts: Attempt[], passes: Flow[]): Line {
  const isSecret = network.resources.isState && network.lists.all.some(({ isSensitive }) => isSensitive);
  const limit = (part: "source" | "destination" | "replies", describe: (open: Span[]) => Line) => {
    const open = passes.flatMap((flow) => flow[part]);
    return isSecret ||
      without(
        attempts.flatMap(({ start }) => start[part]),
        open,
      ).length === 0
      ? []
      : [describe(open)];
  };
  const addresses = (open: Span[]) => {
    const { ranges, except } = describeAddresses(open, network.nameOfRange);
    return rangesLine(ranges, except);
  };
  const limits = [
    ...limit("source", (open) => line`from ${addresses(open)}`),
    ...limit("destination", (open) => line`to ${addresses(open)}`),
    ...limit("replies", (open) => line`for clients whose replies go to ${[describeTraffic(open)]}`),
  ];
  return limits.length > 0 ? line`only ${joinLines(limits, ", and ")}` : line`only for some of their addresses`;
}

/** An answer with its words as plain text. */
export function asData({ verdict, reason, isPartial, path }: Answer) {
  return { verdict, reason: plain(reason), isPartial, path: path.map((step) => ({ ...step, text: plain(step.text) })) };
}
