import { TerraformResource } from "cdktf";
import { orReset } from "../../../core/edits";
import { KeyedEntry } from "../../../core/entry";
import { ENTRY_FIELDS, Fields, is, required } from "../../../core/fields";
import { report } from "../../../core/findings";
import { KeyedGroup } from "../../../core/group";
import { lookUp } from "../../../core/keys";
import { isKnown, isToken, text } from "../../../core/tokens";
import { aws } from "../../common/provider";
import { isAlwaysOn } from "../../../core/switches";
import { EndpointOptions } from "../props/services";
import { enter, Site } from "../site";

export const ENDPOINT_FIELDS: Fields<EndpointOptions> = {
  service: required(is.string),
  policy: is.string,
  tags: is.tags,
  ...ENTRY_FIELDS,
};

export const isFullName = (service: string): boolean => /^(com|cn|aws|eu|api\.aws)\./.test(service);
export const isS3 = (service: string): boolean => /(^|\.)s3$/.test(service);

/** Their names have no region. */
const GLOBAL_SERVICES = ["iam", "route53", "s3-global.accesspoint"];

const FULL_ACCESS = JSON.stringify({
  Version: "2008-10-17",
  Statement: [{ Effect: "Allow", Principal: "*", Action: "*", Resource: "*" }],
});

function fullNameOf(service: string, region: string): string {
  if (isToken(service) || isFullName(service)) return service;
  return GLOBAL_SERVICES.includes(service) ? `com.amazonaws.${service}` : `com.amazonaws.${region}.${service}`;
}

export type Endpoint = ReturnType<typeof aws.endpoint>;

/**
 * The endpoints of one kind in a VPC. Each route table and subnet is attached by a resource of its own: were they lists
 * on the endpoint, Terraform would try to delete a removed subnet before it had taken the endpoint out of it.
 */
export abstract class Endpoints {
  protected readonly group: KeyedGroup;
  private readonly resources = new Map<string, Endpoint>();
  /** The key of the endpoint that holds a thing of which there is one, such as a service's host name. */
  private readonly holders = new Map<string, string>();

  constructor(
    private readonly vpc: KeyedEntry,
    protected readonly site: Site,
    private readonly kind: "gateway" | "interface",
  ) {
    this.group = new KeyedGroup(vpc, kind);
  }

  public get(key: string): TerraformResource & { readonly id: string } {
    return lookUp(this.vpc, this.resources, key, `${this.kind} endpoint`);
  }

  protected enter(key: string, options: EndpointOptions) {
    const { region, vpcId } = this.site;
    const { service, policy } = options;
    const entry = enter(this.group, key, options, this.site);
    if (isKnown(policy) && !isJson(policy))
      report(entry, "policy is not JSON. Pass the document through JSON.stringify.");
    const serviceName = fullNameOf(service, region);
    const create = (id: string, more: Partial<Parameters<typeof aws.endpoint>[2]>) => {
      const endpoint = aws.endpoint(entry, id, {
        region,
        vpcId,
        serviceName,
        policy: text(orReset(entry, "policy", policy, FULL_ACCESS)),
        tags: this.site.nameTag(entry, key),
        ...more,
      });
      entry.markMain(endpoint);
      this.resources.set(entry.key, endpoint);
      return endpoint;
    };
    return { entry, serviceName, create };
  }

  /** Returns the key of another endpoint that has the thing already. */
  protected claim({ key }: KeyedEntry, options: EndpointOptions, thing: string): string | undefined {
    if (!isAlwaysOn(options)) return undefined;
    if (!this.holders.has(thing)) this.holders.set(thing, key);
    return this.holders.get(thing) === key ? undefined : this.holders.get(thing);
  }
}

function isJson(document: string): boolean {
  try {
    JSON.parse(document);
    return true;
  } catch {
    return false;
  }
}
