// No public declaration may import this file: an app may have only the other provider installed.
import type { CloudwatchLogGroup } from "@cdktf/provider-aws/lib/cloudwatch-log-group";
import type { DataAwsEc2InstanceType } from "@cdktf/provider-aws/lib/data-aws-ec2-instance-type";
import type { DataAwsKmsKey } from "@cdktf/provider-aws/lib/data-aws-kms-key";
import type { DataAwsSsmParameter } from "@cdktf/provider-aws/lib/data-aws-ssm-parameter";
import type { EgressOnlyInternetGateway } from "@cdktf/provider-aws/lib/egress-only-internet-gateway";
import type { Eip } from "@cdktf/provider-aws/lib/eip";
import type { FlowLog } from "@cdktf/provider-aws/lib/flow-log";
import type { IamInstanceProfile } from "@cdktf/provider-aws/lib/iam-instance-profile";
import type { IamRole } from "@cdktf/provider-aws/lib/iam-role";
import type { IamRolePolicy } from "@cdktf/provider-aws/lib/iam-role-policy";
import type { IamRolePolicyAttachment } from "@cdktf/provider-aws/lib/iam-role-policy-attachment";
import type { Instance } from "@cdktf/provider-aws/lib/instance";
import type { InternetGateway } from "@cdktf/provider-aws/lib/internet-gateway";
import type { NatGateway } from "@cdktf/provider-aws/lib/nat-gateway";
import type { NetworkAcl } from "@cdktf/provider-aws/lib/network-acl";
import type { NetworkAclAssociation } from "@cdktf/provider-aws/lib/network-acl-association";
import type { NetworkAclRule } from "@cdktf/provider-aws/lib/network-acl-rule";
import type { Route } from "@cdktf/provider-aws/lib/route";
import type { RouteTable } from "@cdktf/provider-aws/lib/route-table";
import type { RouteTableAssociation } from "@cdktf/provider-aws/lib/route-table-association";
import type { SecurityGroup } from "@cdktf/provider-aws/lib/security-group";
import type { Subnet } from "@cdktf/provider-aws/lib/subnet";
import type { Vpc } from "@cdktf/provider-aws/lib/vpc";
import type { VpcEndpoint } from "@cdktf/provider-aws/lib/vpc-endpoint";
import type { VpcEndpointPrivateDns } from "@cdktf/provider-aws/lib/vpc-endpoint-private-dns";
import type { VpcEndpointRouteTableAssociation } from "@cdktf/provider-aws/lib/vpc-endpoint-route-table-association";
import type { VpcEndpointSubnetAssociation } from "@cdktf/provider-aws/lib/vpc-endpoint-subnet-association";
import type { VpcPeeringConnection } from "@cdktf/provider-aws/lib/vpc-peering-connection";
import type { VpcPeeringConnectionAccepterA } from "@cdktf/provider-aws/lib/vpc-peering-connection-accepter";
import type { VpcPeeringConnectionOptions } from "@cdktf/provider-aws/lib/vpc-peering-connection-options";
import type { VpcSecurityGroupEgressRule } from "@cdktf/provider-aws/lib/vpc-security-group-egress-rule";
import type { VpcSecurityGroupIngressRule } from "@cdktf/provider-aws/lib/vpc-security-group-ingress-rule";
import { tryRequire } from "../../util/optional";

const PACKAGE = "@cdktf/provider-aws";

function load<Class>(folder: string, name: string): Class {
  const classes = tryRequire<Record<string, Class>>(`${PACKAGE}/lib/${folder}`);
  if (!classes) throw new Error(`The AWS constructs need the package ${PACKAGE}. Run \`npm install ${PACKAGE}@21\`.`);
  return classes[name];
}

/** A function that creates a resource, and loads its class when it is first called. */
function lazy<Class extends new (...args: never[]) => object>(folder: string, name: string) {
  let loaded: new (...args: ConstructorParameters<Class>) => InstanceType<Class>;
  return (...args: ConstructorParameters<Class>) =>
    new (loaded ??= load<typeof loaded>(folder, name))(...args) as InstanceType<Class>;
}

export const aws = {
  egressOnlyGateway: lazy<typeof EgressOnlyInternetGateway>(
    "egress-only-internet-gateway",
    "EgressOnlyInternetGateway",
  ),
  egressRule: lazy<typeof VpcSecurityGroupEgressRule>("vpc-security-group-egress-rule", "VpcSecurityGroupEgressRule"),
  eip: lazy<typeof Eip>("eip", "Eip"),
  endpoint: lazy<typeof VpcEndpoint>("vpc-endpoint", "VpcEndpoint"),
  endpointDns: lazy<typeof VpcEndpointPrivateDns>("vpc-endpoint-private-dns", "VpcEndpointPrivateDns"),
  endpointRouteTable: lazy<typeof VpcEndpointRouteTableAssociation>(
    "vpc-endpoint-route-table-association",
    "VpcEndpointRouteTableAssociation",
  ),
  endpointSubnet: lazy<typeof VpcEndpointSubnetAssociation>(
    "vpc-endpoint-subnet-association",
    "VpcEndpointSubnetAssociation",
  ),
  flowLog: lazy<typeof FlowLog>("flow-log", "FlowLog"),
  iamInstanceProfile: lazy<typeof IamInstanceProfile>("iam-instance-profile", "IamInstanceProfile"),
  iamRole: lazy<typeof IamRole>("iam-role", "IamRole"),
  iamRolePolicy: lazy<typeof IamRolePolicy>("iam-role-policy", "IamRolePolicy"),
  iamRolePolicyAttachment: lazy<typeof IamRolePolicyAttachment>(
    "iam-role-policy-attachment",
    "IamRolePolicyAttachment",
  ),
  ingressRule: lazy<typeof VpcSecurityGroupIngressRule>(
    "vpc-security-group-ingress-rule",
    "VpcSecurityGroupIngressRule",
  ),
  instance: lazy<typeof Instance>("instance", "Instance"),
  instanceTypeData: lazy<typeof DataAwsEc2InstanceType>("data-aws-ec2-instance-type", "DataAwsEc2InstanceType"),
  internetGateway: lazy<typeof InternetGateway>("internet-gateway", "InternetGateway"),
  keyData: lazy<typeof DataAwsKmsKey>("data-aws-kms-key", "DataAwsKmsKey"),
  logGroup: lazy<typeof CloudwatchLogGroup>("cloudwatch-log-group", "CloudwatchLogGroup"),
  natGateway: lazy<typeof NatGateway>("nat-gateway", "NatGateway"),
  networkAcl: lazy<typeof NetworkAcl>("network-acl", "NetworkAcl"),
  networkAclAssociation: lazy<typeof NetworkAclAssociation>("network-acl-association", "NetworkAclAssociation"),
  networkAclRule: lazy<typeof NetworkAclRule>("network-acl-rule", "NetworkAclRule"),
  parameterData: lazy<typeof DataAwsSsmParameter>("data-aws-ssm-parameter", "DataAwsSsmParameter"),
  peering: lazy<typeof VpcPeeringConnection>("vpc-peering-connection", "VpcPeeringConnection"),
  peeringAccepter: lazy<typeof VpcPeeringConnectionAccepterA>(
    "vpc-peering-connection-accepter",
    "VpcPeeringConnectionAccepterA",
  ),
  peeringOptions: lazy<typeof VpcPeeringConnectionOptions>(
    "vpc-peering-connection-options",
    "VpcPeeringConnectionOptions",
  ),
  route: lazy<typeof Route>("route", "Route"),
  routeTable: lazy<typeof RouteTable>("route-table", "RouteTable"),
  routeTableAssociation: lazy<typeof RouteTableAssociation>("route-table-association", "RouteTableAssociation"),
  securityGroup: lazy<typeof SecurityGroup>("security-group", "SecurityGroup"),
  subnet: lazy<typeof Subnet>("subnet", "Subnet"),
  vpc: lazy<typeof Vpc>("vpc", "Vpc"),
};
