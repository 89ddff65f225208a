import { ResourceType, ResourceTypes } from "../resource-type";
import { AWS_FIREWALL } from "./aws-firewall";
import { AWS_NETWORK } from "./aws-network";
import { AWS_SERVICES } from "./aws-services";
import { AZURE } from "./azure";
import { NAMED } from "./named";

const networking = (types: ResourceTypes): ResourceTypes =>
  Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { ...type, isNetworking: true }]));

/**
 * One record for each resource type, as of AWS provider 6 and azurerm 4.
 * Resemblances are tried in this order, so a type stands after the types that it refers to.
 */
export const TYPES: ReadonlyMap<string, ResourceType> = new Map(
  Object.entries({
    terraform_data: { replacedBy: ["triggers_replace"], defaults: { triggers_replace: "" } },
    ...networking({ ...AWS_NETWORK, ...AWS_FIREWALL }),
    ...AWS_SERVICES,
    ...AZURE,
    ...NAMED,
  }),
);
