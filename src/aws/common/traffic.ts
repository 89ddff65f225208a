import { numberProblems, Problem, problem } from "../../core/problems";
import { didYouMean } from "../../util/spelling";
import { isKnown, isToken } from "../../core/tokens";
import { LAST_PORT, PortRange } from "../../net/ports";
import { hasPorts, ICMP, isIcmp, PROTOCOL_NAMES, TCP, tryProtocolNumber, UDP } from "../../net/protocols";
import { serviceNamed, suggestService } from "../../net/services";

/** What ACL rules and group rules have in common. */
export interface Traffic {
  readonly protocol: string | number;
  readonly service?: string;
  readonly fromPort?: number;
  readonly toPort?: number;
  readonly icmpType?: number;
  readonly icmpCode?: number;
}

/** Stands for every ICMP type or code. */
export const ANY = -1;

export const ALL_PORTS: PortRange = { from: 0, to: LAST_PORT };

export function protocolOf({ protocol }: Traffic): number | undefined {
  return isKnown(protocol) ? tryProtocolNumber(protocol) : undefined;
}

const NAMES: Record<number, string> = { [ICMP]: "icmp", [TCP]: "tcp", [UDP]: "udp" };

/** The one spelling of a protocol that both kinds of rule accept. */
export function protocolText(traffic: Traffic): string {
  const number = protocolOf(traffic);
  return number === undefined ? String(traffic.protocol) : (NAMES[number] ?? String(number));
}

/** The ports to send. A protocol that has none gets none, and one that is a token gets what was given. */
export function portArguments(traffic: Traffic): { fromPort?: number; toPort?: number } {
  const protocol = protocolOf(traffic);
  if (protocol !== undefined && !hasPorts(protocol)) return {};
  const service = serviceNamed(traffic.service);
  if (service) return { fromPort: service.from, toPort: service.to };
  return { fromPort: traffic.fromPort, toPort: traffic.toPort ?? traffic.fromPort };
}

/** The ICMP type and code to send. Left out, the provider would send 0 and 0, which is echo reply alone. */
export function icmpArguments(traffic: Traffic): { icmpType?: number; icmpCode?: number } {
  const protocol = protocolOf(traffic);
  if (protocol === undefined ? traffic.icmpType === undefined : !isIcmp(protocol)) return {};
  return { icmpType: traffic.icmpType ?? ANY, icmpCode: traffic.icmpCode ?? ANY };
}

/** The ports that a rule matches, if they are known at synth. */
export function knownPorts(traffic: Traffic): PortRange | undefined {
  const protocol = protocolOf(traffic);
  if (protocol === undefined) return undefined;
  if (!hasPorts(protocol)) return ALL_PORTS;
  const { fromPort: from, toPort: to } = portArguments(traffic);
  return isKnown(from) && isKnown(to) ? { from, to } : undefined;
}

export function trafficProblems(traffic: Traffic): Problem[] {
  const protocol = protocolOf(traffic);
  const name = JSON.stringify(traffic.protocol);
  if (isToken(traffic.protocol)) return serviceProblems(traffic);
  if (protocol === undefined) {
    const hint = didYouMean(String(traffic.protocol).toLowerCase(), PROTOCOL_NAMES);
    return [problem("protocol", `is ${name}.${hint} Give "tcp", "udp", "icmp", "icmpv6", "all" or an IANA number.`)];
  }
  const given = (...fields: (keyof Traffic)[]) => fields.filter((field) => traffic[field] !== undefined).slice(0, 1);
  if (traffic.service !== undefined && !hasPorts(protocol)) {
    return [problem("service", `is set, but protocol ${name} has no ports. Remove it, or use "tcp" or "udp".`)];
  }
  if (isIcmp(protocol)) {
    return [
      ...given("fromPort", "toPort").map((field) =>
        problem(field, `is set, but protocol ${name} has no ports. Give icmpType and icmpCode, or neither for all.`),
      ),
      ...icmpProblems(["icmpType", traffic.icmpType], ["icmpCode", traffic.icmpCode]),
    ];
  }
  const strayIcmp = given("icmpType", "icmpCode").map((field) =>
    problem(field, `is set, but protocol ${name} is not ICMP. Remove it, or use "icmp" or "icmpv6".`),
  );
  if (hasPorts(protocol)) return [...portProblems(traffic), ...strayIcmp];
  const strayPorts = (meansEveryPort(traffic) ? [] : given("fromPort", "toPort")).map((field) =>
    problem(
      field,
      `is set, but AWS ignores ports with protocol ${name}, so the rule would match every port. ` +
        'Remove the ports, or use "tcp" or "udp".',
    ),
  );
  return [...strayPorts, ...strayIcmp];
}

type NamedValue = [field: string, value: number | undefined];

export function icmpProblems([typeField, type = ANY]: NamedValue, [codeField, code = ANY]: NamedValue): Problem[] {
  const problems = [...numberProblems(typeField, type, ANY, 255), ...numberProblems(codeField, code, ANY, 255)];
  if (problems.length > 0 || type !== ANY || code === ANY || isToken(code)) return problems;
  return [problem(codeField, `is ${code}, but an ICMP code needs one type. Give ${typeField}, or -1 for every code.`)];
}

/** The fillers that Terraform code customarily has beside protocol -1. */
function meansEveryPort({ fromPort, toPort = fromPort }: Traffic): boolean {
  return (fromPort === 0 && (toPort === 0 || toPort === LAST_PORT)) || (fromPort === -1 && toPort === -1);
}

function serviceProblems({ service, fromPort, toPort }: Traffic): Problem[] {
  if (service === undefined) return [];
  if (!serviceNamed(service)) {
    return [
      problem(
        "service",
        `is ${JSON.stringify(service)}.${suggestService(service)} Give a well-known name, such as "https", or fromPort.`,
      ),
    ];
  }
  return (fromPort ?? toPort) === undefined ? [] : [problem("service", "gives the ports already. Remove it, or them.")];
}

function portProblems(traffic: Traffic): Problem[] {
  const { fromPort, toPort } = traffic;
  if (traffic.service !== undefined) return serviceProblems(traffic);
  if (fromPort === undefined) {
    return [problem("fromPort", `is missing. Give a port, or fromPort 0 and toPort ${LAST_PORT} for every port.`)];
  }
  const problems = [
    ...numberProblems("fromPort", fromPort, 0, LAST_PORT),
    ...numberProblems("toPort", toPort, 0, LAST_PORT),
  ];
  if (problems.length > 0 || !isKnown(fromPort) || !isKnown(toPort) || fromPort <= toPort) return problems;
  return [problem("toPort", `is ${toPort}, which is below fromPort ${fromPort}. Swap them.`)];
}
