import { Fields, is } from "../../../core/fields";
import { report } from "../../../core/findings";
import { KeyedScope } from "../../../core/scope";
import { UNNAMED } from "../../../core/spec";
import { isKnown, text } from "../../../core/tokens";
import { aws } from "../../common/provider";
import { Layout } from "../layout/layout";
import { DhcpOptions } from "../props/settings";
import { Site } from "../site";

export const DHCP_FIELDS: Fields<DhcpOptions> = {
  domainName: is.string,
  domainNameServers: is.strings,
  ntpServers: is.strings,
  netbiosNameServers: is.strings,
  netbiosNodeType: is.number,
  tags: is.tags,
};

const MOST_SERVERS = 4;

export function addDhcpOptions({ entry, options: { dhcpOptions } }: Layout, site: Site): void {
  if (!dhcpOptions) return;
  // A set that names no DNS server leaves the hosts without any.
  const { domainName, domainNameServers = ["AmazonProvidedDNS"], ntpServers, netbiosNameServers } = dhcpOptions;
  const { netbiosNodeType, tags } = dhcpOptions;
  const scope = new KeyedScope(entry, "dhcp", { tags });
  const lists = { domainNameServers, ntpServers, netbiosNameServers };
  for (const [field, servers = []] of Object.entries(lists)) {
    const ipv6Count = servers.filter((server) => server.includes(":")).length;
    if (Math.max(ipv6Count, servers.length - ipv6Count) <= MOST_SERVERS) continue;
    report(scope, `${field} has more than ${MOST_SERVERS} servers of one IP family. Remove some.`);
  }
  if (isKnown(netbiosNodeType) && ![1, 2, 4, 8].includes(netbiosNodeType)) {
    report(scope, `netbiosNodeType is ${netbiosNodeType}. Give 1, 2, 4 or 8.`);
  }
  const { region, vpcId } = site;
  const { id } = aws.dhcpOptions(scope, UNNAMED, {
    region,
    ...lists,
    domainName: text(domainName),
    netbiosNodeType: netbiosNodeType?.toString(),
    tags: site.nameTag(scope),
    // Deleting a set takes it from its VPC, whose hosts would have no DNS until the new one is there.
    lifecycle: { createBeforeDestroy: true },
  });
  aws.dhcpAssociation(scope, "association", { region, vpcId, dhcpOptionsId: id });
}
