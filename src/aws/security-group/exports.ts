import { Node } from "../../files/document";
import { Exported, fieldsOf, Translation } from "../../files/rules/exports";

/** Where each kind of peer stands in a permission, and the column for it. */
const PEER_LISTS = [
  ["IpRanges", "CidrIp", "cidr_blocks"],
  ["Ipv6Ranges", "CidrIpv6", "ipv6_cidr_blocks"],
  ["PrefixListIds", "PrefixListId", "prefix_lists"],
] as const;

/** Reads `aws ec2 describe-security-groups`, `describe-security-group-rules`, and the console's tables. */
export const fromAws: Translation = (map) => {
  if (map.fields.has("IpPermissions") || map.fields.has("IpPermissionsEgress")) {
    const rows = (name: string) => map.maps(name).flatMap((permission) => rowsOf(permission, map));
    const [name, id] = [map.node("GroupName"), map.node("GroupId")];
    return fieldsOf(map.line, { name, id, ingress: rows("IpPermissions"), egress: rows("IpPermissionsEgress") });
  }
  if (map.fields.has("SecurityGroupRuleId") && map.fields.has("GroupOwnerId")) {
    const [peer] = map.maps("ReferencedGroupInfo");
    const tags = map.maps("Tags").filter((tag) => !tag.text("Key")?.startsWith("aws:"));
    return map.edited(["GroupId", "GroupOwnerId", "SecurityGroupRuleArn", "ReferencedGroupInfo", "Tags"], {
      security_group_id: map.node("GroupId"),
      ...(peer && groupPeer(peer, map.text("GroupId"), map.text("GroupOwnerId"))),
      tags: new Map(tags.map((tag) => [tag.text("Key") ?? "", tag.node("Value") ?? { line: tag.line, value: "" }])),
    });
  }
  // The console shows a dash for what is not set.
  const dashes = map.fields.has("Security group rule ID")
    ? [...map.fields].filter(([, { value }]) => /^[-–]$/.test(String(value)))
    : [];
  return dashes.length > 0 ? map.edited(dashes.map(([name]) => name)) : undefined;
};

/** A row for each peer, since each has a description of its own. */
function rowsOf(permission: Exported, group: Exported): Node[] {
  const lists = [...PEER_LISTS.map(([list]) => list), "UserIdGroupPairs"];
  const row = (peer: Exported, fields: Parameters<Exported["edited"]>[1]) => ({
    line: peer.line,
    value: permission.edited(lists, { ...fields, description: peer.node("Description") }),
  });
  const rows = [
    ...PEER_LISTS.flatMap(([list, field, column]) =>
      permission.maps(list).map((peer) => row(peer, { [column]: peer.node(field) })),
    ),
    ...permission
      .maps("UserIdGroupPairs")
      .map((peer) => row(peer, groupPeer(peer, group.text("GroupId"), group.text("OwnerId")))),
  ];
  // With no peer that we know, the row is reported as it is.
  return rows.length > 0 ? rows : [{ line: permission.line, value: permission.fields }];
}

function groupPeer(peer: Exported, ownId: string | undefined, ownAccount: string | undefined) {
  const [id, account] = [peer.text("GroupId"), peer.text("UserId")];
  if (id !== undefined && id === ownId) return { self: true };
  return { security_groups: id && account && ownAccount && account !== ownAccount ? `${account}/${id}` : id };
}
