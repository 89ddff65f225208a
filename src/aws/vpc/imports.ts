// An imported VPC or subnet may have a gateway or a table already, and AWS allows no second one.
import { TerraformResource } from "cdktf";
import { report, warn } from "../../core/findings";
import { specAbove } from "../../core/spec";
import { regionalOptions } from "../common/regions";
import { Cell, Layout } from "./layout/layout";

const OR_ADOPT = "If Terraform manages it already, use `cdktf-keyed adopt` instead.";

export function importGateway({ entry, options }: Layout, gateway: TerraformResource): void {
  const { importId, importInternetGatewayId, region } = options;
  if (importInternetGatewayId !== undefined) importAs(gateway, importInternetGatewayId, region);
  else if (importId !== undefined) {
    warn(
      entry,
      `if the imported VPC has an internet gateway, give its id as importInternetGatewayId, or the apply fails halfway. ${OR_ADOPT}`,
    );
  }
}

export function importAssociation({ entry, options }: Cell, region: string, association: TerraformResource): void {
  const { importId, importRouteTableId } = options;
  if (importId === undefined) {
    if (importRouteTableId !== undefined)
      report(entry, "importRouteTableId is for a subnet that has an importId. Add that, or remove it.");
  } else if (importRouteTableId !== undefined)
    importAs(association, `${importId.split("@")[0]}/${importRouteTableId}`, region);
  else
    warn(
      entry,
      `if the imported subnet has a route table of its own, give its id as importRouteTableId, or the apply fails halfway. ${OR_ADOPT}`,
    );
}

export function importAs(resource: TerraformResource, importId: string, region: string): void {
  (specAbove(resource)!.imports ??= new Map()).set(resource, regionalOptions({ importId }, region).importId!);
}
