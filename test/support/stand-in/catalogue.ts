import { AWS_FIREWALL } from "./aws-firewall";
import { arn, nameOf } from "./aws-naming";
import { AWS_NETWORK } from "./aws-network";
import { AWS_SERVICES } from "./aws-services";
import { AZURE, canonicalLocation, resourceGroupId } from "./azure";
import type { Behaviour, Creation } from "./behaviour";
import type { Values } from "./values";

const KNOWN: Record<string, Behaviour> = { ...AWS_NETWORK, ...AWS_FIREWALL, ...AWS_SERVICES, ...AZURE };

/** Its defaults are not known, so an omitted argument cannot be taken to equal `false` or 0. */
const OTHER: Behaviour = { exactNulls: true, canonical: { location: canonicalLocation } };

export function behaviourOf(type: string): Behaviour {
  return KNOWN[type] ?? (type.startsWith("azurerm_") ? OTHER : { exactNulls: true });
}

/** The computed attributes of a new object, with a plausible identity where its type makes none. */
export function computeValues(type: string, values: Values, creation: Creation): Values {
  const compute = behaviourOf(type).compute;
  if (compute) return compute(values, creation);

  const kind = type.slice(type.indexOf("_") + 1).replaceAll("_", "-");
  const id = creation.newId(kind);
  if (type.startsWith("azurerm_")) {
    return { id: `${resourceGroupId(values.resource_group_name ?? "default", creation)}/providers/${kind}/${id}` };
  }
  return {
    id,
    name: nameOf(values.name, values.name_prefix, creation),
    arn: arn(kind.split("-")[0], values.region ?? creation.account.region, id),
  };
}
