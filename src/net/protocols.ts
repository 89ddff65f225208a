export const ALL = -1;
export const ICMP = 1;
export const TCP = 6;
export const UDP = 17;
export const ICMPV6 = 58;

/** IANA keywords of the protocols that firewall rules name. Any other is given by its number. */
const NUMBERS = new Map(
  Object.entries({
    all: ALL,
    icmp: ICMP,
    igmp: 2,
    ipv4: 4,
    tcp: TCP,
    egp: 8,
    igp: 9,
    udp: UDP,
    dccp: 33,
    ipv6: 41,
    "ipv6-route": 43,
    "ipv6-frag": 44,
    rsvp: 46,
    gre: 47,
    esp: 50,
    ah: 51,
    icmpv6: ICMPV6,
    "ipv6-icmp": ICMPV6,
    eigrp: 88,
    ospf: 89,
    ospfigp: 89,
    ipip: 94,
    etherip: 97,
    pim: 103,
    ipcomp: 108,
    vrrp: 112,
    l2tp: 115,
    sctp: 132,
    udplite: 136,
    "mpls-in-ip": 137,
  }),
);

export const PROTOCOL_NAMES = [...NUMBERS.keys()];

/** The number of a protocol that is given by name, in any case, or by number. */
export function tryProtocolNumber(protocol: string | number): number | undefined {
  const text = String(protocol).toLowerCase();
  return /^(-1|\d{1,3})$/.test(text) && Number(text) <= 255 ? Number(text) : NUMBERS.get(text);
}

export const protocolName = (protocol: number): string =>
  PROTOCOL_NAMES.find((name) => NUMBERS.get(name) === protocol) ?? `protocol ${protocol}`;

export const hasPorts = (protocol: number): boolean => protocol === TCP || protocol === UDP;
export const isIcmp = (protocol: number): boolean => protocol === ICMP || protocol === ICMPV6;
