// No public declaration may import this file: an app may have only the other provider installed.
import type { CloudwatchLogGroup } from "@cdktf/provider-aws/lib/cloudwatch-log-group";
import type { CustomerGateway } from "@cdktf/provider-aws/lib/customer-gateway";
import type { DataAwsEc2InstanceType } from "@cdktf/provider-aws/lib/data-aws-ec2-instance-type";
import type { DataAwsEip } from "@cdktf/provider-aws/lib/data-aws-eip";
import type { DataAwsKmsKey } from "@cdktf/provider-aws/lib/data-aws-kms-key";
import type { DataAwsSsmParameter } from "@cdktf/provider-aws/lib/data-aws-ssm-parameter";
import type { DbSubnetGroup } from "@cdktf/provider-aws/lib/db-subnet-group";
import type { DefaultNetworkAcl } from "@cdktf/provider-aws/lib/default-network-acl";
import type { DefaultRouteTable } from "@cdktf/provider-aws/lib/default-route-table";
import type { DefaultSecurityGroup } from "@cdktf/provider-aws/lib/default-security-group";
import type { Ec2InstanceConnectEndpoint } from "@cdktf/provider-aws/lib/ec2-instance-connect-endpoint";
import type { Ec2TransitGatewayVpcAttachment } from "@cdktf/provider-aws/lib/ec2-transit-gateway-vpc-attachment";
import type { EgressOnlyInternetGateway } from "@cdktf/provider-aws/lib/egress-only-internet-gateway";
import type { Eip } from "@cdktf/provider-aws/lib/eip";
import type { EipAssociation } from "@cdktf/provider-aws/lib/eip-association";
import type { ElasticacheSubnetGroup } from "@cdktf/provider-aws/lib/elasticache-subnet-group";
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
import type { RedshiftSubnetGroup } from "@cdktf/provider-aws/lib/redshift-subnet-group";
import type { Route } from "@cdktf/provider-aws/lib/route";
import type { RouteTable } from "@cdktf/provider-aws/lib/route-table";
import type { RouteTableAssociation } from "@cdktf/provider-aws/lib/route-table-association";
import type { SecurityGroup } from "@cdktf/provider-aws/lib/security-group";
import type { Subnet } from "@cdktf/provider-aws/lib/subnet";
import type { Vpc } from "@cdktf/provider-aws/lib/vpc";
import type { VpcBlockPublicAccessExclusion } from "@cdktf/provider-aws/lib/vpc-block-public-access-exclusion";
import type { VpcBlockPublicAccessOptions } from "@cdktf/provider-aws/lib/vpc-block-public-access-options";
import type { VpcDhcpOptions } from "@cdktf/provider-aws/lib/vpc-dhcp-options";
import type { VpcDhcpOptionsAssociation } from "@cdktf/provider-aws/lib/vpc-dhcp-options-association";
import type { VpcEndpoint } from "@cdktf/provider-aws/lib/vpc-endpoint";
import type { VpcEndpointPrivateDns } from "@cdktf/provider-aws/lib/vpc-endpoint-private-dns";
import type { VpcEndpointRouteTableAssociation } from "@cdktf/provider-aws/lib/vpc-endpoint-route-table-association";
import type { VpcEndpointSubnetAssociation } from "@cdktf/provider-aws/lib/vpc-endpoint-subnet-association";
import type { VpcIpv4CidrBlockAssociation } from "@cdktf/provider-aws/lib/vpc-ipv4-cidr-block-association";
import type { VpcPeeringConnection } from "@cdktf/provider-aws/lib/vpc-peering-connection";
import type { VpcPeeringConnectionAccepterA } from "@cdktf/provider-aws/lib/vpc-peering-connection-accepter";
import type { VpcPeeringConnectionOptions } from "@cdktf/provider-aws/lib/vpc-peering-connection-options";
import type { VpcSecurityGroupEgressRule } from "@cdktf/provider-aws/lib/vpc-security-group-egress-rule";
import type { VpcSecurityGroupIngressRule } from "@cdktf/provider-aws/lib/vpc-security-group-ingress-rule";
import type { VpnGateway } from "@cdktf/provider-aws/lib/vpn-gateway";
import type { VpnGatewayRoutePropagation } from "@cdktf/provider-aws/lib/vpn-gateway-route-propagation";
import { tryRequire } from "../../util/optional";

const PACKAGE = "@cdktf/provider-aws";

function load<Class>(name: string): Class {
  // A final "A" marks a class whose plain name was taken, and is not in its folder's name.
  const folder = name
    .replace(/A$/, "")
    .replace(/(?<=[a-z\d])(?=[A-Z])/g, "-")
    .toLowerCase();
  const classes = tryRequire<Record<string, Class>>(`${PACKAGE}/lib/${folder}`);
  if (!classes) throw new Error(`The AWS constructs need the package ${PACKAGE}. Run \`npm install ${PACKAGE}@21\`.`);
  return classes[name];
}

/** A function that creates a resource, and loads its class when it is first called. */
function lazy<Class extends new (...args: never[]) => object>(name: string) {
  let loaded: new (...args: ConstructorParameters<Class>) => InstanceType<Class>;
  return (...args: ConstructorParameters<Class>) =>
    new (loaded ??= load<typeof loaded>(name))(...args) as InstanceType<Class>;
}

export const aws = {
  cacheSubnetGroup: lazy<typeof ElasticacheSubnetGroup>("ElasticacheSubnetGroup"),
  customerGateway: lazy<typeof CustomerGateway>("CustomerGateway"),
  dbSubnetGroup: lazy<typeof DbSubnetGroup>("DbSubnetGroup"),
  defaultNetworkAcl: lazy<typeof DefaultNetworkAcl>("DefaultNetworkAcl"),
  defaultRouteTable: lazy<typeof DefaultRouteTable>("DefaultRouteTable"),
  defaultSecurityGroup: lazy<typeof DefaultSecurityGroup>("DefaultSecurityGroup"),
  dhcpAssociation: lazy<typeof VpcDhcpOptionsAssociation>("VpcDhcpOptionsAssociation"),
  dhcpOptions: lazy<typeof VpcDhcpOptions>("VpcDhcpOptions"),
  egressOnlyGateway: lazy<typeof EgressOnlyInternetGateway>("EgressOnlyInternetGateway"),
  egressRule: lazy<typeof VpcSecurityGroupEgressRule>("VpcSecurityGroupEgressRule"),
  eip: lazy<typeof Eip>("Eip"),
  eipAssociation: lazy<typeof EipAssociation>("EipAssociation"),
  eipData: lazy<typeof DataAwsEip>("DataAwsEip"),
  endpoint: lazy<typeof VpcEndpoint>("VpcEndpoint"),
  endpointDns: lazy<typeof VpcEndpointPrivateDns>("VpcEndpointPrivateDns"),
  endpointRouteTable: lazy<typeof VpcEndpointRouteTableAssociation>("VpcEndpointRouteTableAssociation"),
  endpointSubnet: lazy<typeof VpcEndpointSubnetAssociation>("VpcEndpointSubnetAssociation"),
  flowLog: lazy<typeof FlowLog>("FlowLog"),
  iamInstanceProfile: lazy<typeof IamInstanceProfile>("IamInstanceProfile"),
  iamRole: lazy<typeof IamRole>("IamRole"),
  iamRolePolicy: lazy<typeof IamRolePolicy>("IamRolePolicy"),
  iamRolePolicyAttachment: lazy<typeof IamRolePolicyAttachment>("IamRolePolicyAttachment"),
  ingressRule: lazy<typeof VpcSecurityGroupIngressRule>("VpcSecurityGroupIngressRule"),
  instance: lazy<typeof Instance>("Instance"),
  instanceConnectEndpoint: lazy<typeof Ec2InstanceConnectEndpoint>("Ec2InstanceConnectEndpoint"),
  instanceTypeData: lazy<typeof DataAwsEc2InstanceType>("DataAwsEc2InstanceType"),
  internetGateway: lazy<typeof InternetGateway>("InternetGateway"),
  keyData: lazy<typeof DataAwsKmsKey>("DataAwsKmsKey"),
  logGroup: lazy<typeof CloudwatchLogGroup>("CloudwatchLogGroup"),
  natGateway: lazy<typeof NatGateway>("NatGateway"),
  networkAcl: lazy<typeof NetworkAcl>("NetworkAcl"),
  networkAclAssociation: lazy<typeof NetworkAclAssociation>("NetworkAclAssociation"),
  networkAclRule: lazy<typeof NetworkAclRule>("NetworkAclRule"),
  parameterData: lazy<typeof DataAwsSsmParameter>("DataAwsSsmParameter"),
  peering: lazy<typeof VpcPeeringConnection>("VpcPeeringConnection"),
  peeringAccepter: lazy<typeof VpcPeeringConnectionAccepterA>("VpcPeeringConnectionAccepterA"),
  peeringOptions: lazy<typeof VpcPeeringConnectionOptions>("VpcPeeringConnectionOptions"),
  publicAccessBlock: lazy<typeof VpcBlockPublicAccessOptions>("VpcBlockPublicAccessOptions"),
  publicAccessExclusion: lazy<typeof VpcBlockPublicAccessExclusion>("VpcBlockPublicAccessExclusion"),
  redshiftSubnetGroup: lazy<typeof RedshiftSubnetGroup>("RedshiftSubnetGroup"),
  route: lazy<typeof Route>("Route"),
  routeTable: lazy<typeof RouteTable>("RouteTable"),
  routeTableAssociation: lazy<typeof RouteTableAssociation>("RouteTableAssociation"),
  securityGroup: lazy<typeof SecurityGroup>("SecurityGroup"),
  subnet: lazy<typeof Subnet>("Subnet"),
  transitAttachment: lazy<typeof Ec2TransitGatewayVpcAttachment>("Ec2TransitGatewayVpcAttachment"),
  vpc: lazy<typeof Vpc>("Vpc"),
  vpcRange: lazy<typeof VpcIpv4CidrBlockAssociation>("VpcIpv4CidrBlockAssociation"),
  vpnGateway: lazy<typeof VpnGateway>("VpnGateway"),
  vpnPropagation: lazy<typeof VpnGatewayRoutePropagation>("VpnGatewayRoutePropagation"),
};
