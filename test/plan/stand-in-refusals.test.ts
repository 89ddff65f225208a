// The stand-in must refuse what the clouds refuse, or the tests of order and of edits prove nothing.
import { Cloud } from "../support/stand-in/cloud";
import { GROUP_ID } from "../azure/fixtures";

const PLACE = { resource_group_name: "app", location: "westeurope" };
const create = (cloud, type, values) => {
  const { values: complete } = new Cloud().add(type, values);
  return cloud.create(type, complete);
};
const edit = (cloud, object, values) => cloud.update(object, { ...object.values, ...values });

test.each([
  ["aws_vpc", {}, "aws_internet_gateway", (id) => ({ vpc_id: id }), "DependencyViolation"],
  ["aws_subnet", {}, "aws_instance", (id) => ({ subnet_id: id }), "DependencyViolation"],
  ["aws_security_group", {}, "aws_instance", (id) => ({ vpc_security_group_ids: [id] }), "DependencyViolation"],
  ["aws_eip", {}, "aws_nat_gateway", (id) => ({ allocation_id: id }), "InvalidIPAddress.InUse"],
  ["aws_iam_role", {}, "aws_iam_role_policy", (id) => ({ role: id }), "DeleteConflict"],
  [
    "azurerm_public_ip",
    PLACE,
    "azurerm_network_interface",
    (id) => ({ ...PLACE, ip_configuration: [{ public_ip_address_id: id }] }),
    "PublicIPAddressCannotBeDeleted",
  ],
  [
    "azurerm_network_interface",
    PLACE,
    "azurerm_linux_virtual_machine",
    (id) => ({ ...PLACE, network_interface_ids: [id] }),
    "NicInUse",
  ],
])("%s cannot be deleted while it is in use", (type, values, userType, userOf, error) => {
  const cloud = new Cloud();
  const object = cloud.add(type, values);
  const user = cloud.add(userType, userOf(object.id));
  expect(() => cloud.delete(object)).toThrow(error);
  cloud.delete(user);
  cloud.delete(object);
  expect(cloud.objects()).toEqual([]);
});

test("an NSG's rules go with it", () => {
  const cloud = new Cloud();
  const group = cloud.add("azurerm_network_security_group", { ...PLACE, name: "web" });
  const rule = cloud.add("azurerm_network_security_rule", {
    resource_group_name: "app",
    network_security_group_name: "web",
    name: "a",
  });
  expect(rule.id).toContain(GROUP_ID);
  cloud.delete(group);
  expect(cloud.objects()).toEqual([]);
});

test.each([
  ["aws_vpc", { cidr_block: "127.0.0.0/16" }, "InvalidVpc.Range"],
  ["aws_subnet", { availability_zone: "us-east-1-bos-1a", ipv6_cidr_block: "2600::/64" }, "network border group"],
  ["aws_vpc_endpoint", { service_name: "com.amazonaws.us-east-1.iam" }, "InvalidServiceName"],
  [
    "aws_vpc_endpoint",
    { service_name: "com.amazonaws.us-east-1.dynamodb", private_dns_enabled: true },
    "no private DNS name",
  ],
  [
    "aws_vpc_endpoint",
    { service_name: "com.amazonaws.us-east-1.s3", private_dns_enabled: true },
    "needs a gateway endpoint",
  ],
  ["aws_iam_role", { tags: { team: "a", Team: "b" } }, "duplicate tag keys"],
])("%s cannot be created with %j", (type, values, error) => {
  expect(() => create(new Cloud(), type, values)).toThrow(error);
});

test.each([
  [
    "aws_subnet",
    { ipv6_cidr_block: "2600::/64", assign_ipv6_address_on_creation: true },
    { ipv6_cidr_block: "2601::/64" },
    "InvalidCidrBlock.InUse",
  ],
  ["azurerm_public_ip", { ...PLACE, domain_name_label: "a" }, { domain_name_label: null }, "InvalidDomainNameLabel"],
  ["azurerm_managed_disk", { ...PLACE, disk_size_gb: 64 }, { disk_size_gb: 32 }, "cannot shrink"],
  [
    "azurerm_network_interface",
    { ...PLACE, ip_configuration: [{ name: "a" }] },
    { ip_configuration: [{ name: "b" }] },
    "IpConfigDeleteNotSupported",
  ],
])("%s refuses a change from %j", (type, values, change, error) => {
  const cloud = new Cloud();
  expect(() => edit(cloud, cloud.add(type, values), change)).toThrow(error);
});

test("values are read back as the cloud spells them", () => {
  const cloud = new Cloud();
  expect(cloud.add("aws_flow_log", { log_destination: "arn:group:*" }).values.log_destination).toBe("arn:group");
  const { root_block_device: devices } = cloud.add("aws_instance", {
    instance_type: "t3.nano",
    root_block_device: [{ kms_key_id: "alias/a" }],
  }).values;
  expect(devices[0].kms_key_id).toMatch(/^arn:.*:key\/a$/);
});
