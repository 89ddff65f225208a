import { checkFields, entriesOf, ENTRY_FIELDS, Fields, is, required } from "../../../core/fields";
import { report } from "../../../core/findings";
import { KeyedGroup } from "../../../core/group";
import { numberProblems, reportAll } from "../../../core/problems";
import { KeyedScope } from "../../../core/scope";
import { UNNAMED } from "../../../core/spec";
import { isKnown, text } from "../../../core/tokens";
import { tryParseAddresses } from "../../../net/cidr";
import { aws } from "../../common/provider";
import { Layout } from "../layout/layout";
import { CustomerGatewayOptions, VpnGatewayOptions } from "../props/connections";
import { enter, Site } from "../site";
import { Tables } from "./tables";

export const VPN_FIELDS: Fields<VpnGatewayOptions> = { amazonSideAsn: is.number, tiers: is.strings, tags: is.tags };

const CUSTOMER_FIELDS: Fields<CustomerGatewayOptions> = {
  ipAddress: required(is.string),
  bgpAsn: is.number,
  deviceName: is.string,
  tags: is.tags,
  ...ENTRY_FIELDS,
};

/** The private ranges, and the numbers that AWS gave gateways before one could be chosen. */
const isAmazonAsn = (asn: number) =>
  Number.isInteger(asn) &&
  ((asn >= 64512 && asn <= 65534) ||
    (asn >= 4200000000 && asn <= 4294967294) ||
    [7224, 9059, 10124, 17493].includes(asn));

const LAST_SHORT_ASN = 2 ** 31 - 1;
const LAST_ASN = 2 ** 32 - 2;

/** Returns the gateway's id, if the VPC has one. */
export function addVpnGateway({ entry, options }: Layout, site: Site, tables: Tables): string | undefined {
  if (!options.vpnGateway) return undefined;
  const { amazonSideAsn, tiers, tags } = options.vpnGateway;
  const scope = new KeyedScope(entry, "vpn", { tags });
  reportAll(scope, tables.tierListProblems("tiers", tiers));
  if (isKnown(amazonSideAsn) && !isAmazonAsn(amazonSideAsn)) {
    report(scope, `amazonSideAsn is ${amazonSideAsn}. Give 64512 to 65534, or 4200000000 to 4294967294.`);
  }
  const { id } = aws.vpnGateway(scope, UNNAMED, {
    region: site.region,
    vpcId: site.vpcId,
    amazonSideAsn: amazonSideAsn?.toString(),
    tags: site.nameTag(scope),
    lifecycle: site.goesWithVpc,
  });
  for (const table of tables.of(tiers)) table.propagate(id);
  return id;
}

/** Returns their ids by key. */
export function addCustomerGateways({ entry: vpc, options }: Layout, site: Site): Map<string, string> {
  const group = new KeyedGroup(vpc, "customer_gateway");
  const ids = entriesOf(vpc, "customerGateways", options.customerGateways).map(([key, gateway]) => {
    checkFields(group, gateway, CUSTOMER_FIELDS, key);
    const { ipAddress, bgpAsn = 65000, deviceName } = gateway;
    const entry = enter(group, key, gateway, site);
    reportAll(entry, numberProblems("bgpAsn", bgpAsn, 1, LAST_ASN));
    if (isKnown(ipAddress) && (ipAddress.includes("/") || !tryParseAddresses(ipAddress))) {
      report(entry, `ipAddress is "${ipAddress}". Give one address, such as "203.0.113.10".`);
    }
    const resource = aws.customerGateway(entry, UNNAMED, {
      region: site.region,
      type: "ipsec.1",
      ipAddress,
      [bgpAsn > LAST_SHORT_ASN ? "bgpAsnExtended" : "bgpAsn"]: String(bgpAsn),
      deviceName: text(deviceName),
      tags: site.nameTag(entry, key),
    });
    entry.markMain(resource);
    return [entry.key, resource.id] as const;
  });
  return new Map(ids);
}
