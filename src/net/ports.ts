export const LAST_PORT = 65535;

export function isWholeNumberIn(value: number, least: number, most: number): boolean {
  return Number.isInteger(value) && value >= least && value <= most;
}

export interface PortRange {
  readonly from: number;
  readonly to: number;
}

/** Reads `443` or `1024-65535`. */
export function tryParsePortRange(text: string): PortRange | undefined {
  const match = /^(\d{1,5})(?:-(\d{1,5}))?$/.exec(text);
  if (!match) return undefined;
  const [from, to] = [Number(match[1]), Number(match[2] ?? match[1])];
  return from <= to && to <= LAST_PORT ? { from, to } : undefined;
}

export const formatPortRange = ({ from, to }: PortRange): string => (from === to ? String(from) : `${from}-${to}`);

const ADMIN_PORTS = { SSH: 22, RDP: 3389 };

/** The remote login services that a range of TCP ports takes in. */
export function adminServicesIn({ from, to }: PortRange): string[] {
  return Object.entries(ADMIN_PORTS).flatMap(([service, port]) => (from <= port && port <= to ? [service] : []));
}
