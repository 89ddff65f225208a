import { KeyedEntry } from "../../../core/entry";
import { checkFields, Fields, is } from "../../../core/fields";
import { report } from "../../../core/findings";
import { reportAll } from "../../../core/problems";
import { isKnown } from "../../../core/tokens";
import { companionOptions, isAlwaysOn } from "../../../core/switches";
import { GatewayEndpointOptions } from "../props/services";
import { Tables } from "../routing/tables";
import { Site } from "../site";
import { Endpoint, ENDPOINT_FIELDS, Endpoints, isS3 } from "./endpoints";

const FIELDS: Fields<GatewayEndpointOptions> = { tiers: is.strings, ...ENDPOINT_FIELDS };

export class GatewayEndpoints extends Endpoints {
  /** One for S3 that is always on, if there is one. */
  public s3?: Endpoint;

  constructor(
    vpc: KeyedEntry,
    site: Site,
    private readonly tables: Tables,
  ) {
    super(vpc, site, "gateway");
  }

  public add(key: string, options: GatewayEndpointOptions): void {
    checkFields(this.group, options, FIELDS, key);
    const { service, tiers = this.tables.tierKeys } = options;
    const { entry, serviceName, create } = this.enter(key, options);
    reportAll(entry, this.tables.tierListProblems("tiers", tiers));
    if (isKnown(service) && !/(^|\.)(s3|s3express|dynamodb)$/.test(service)) {
      report(
        entry,
        `service "${service}" has no gateway endpoint. Use "s3" or "dynamodb", or list it in interfaceEndpoints.`,
      );
    }
    const [rival] = tiers.flatMap((tier) => this.claim(entry, options, `${serviceName} ${tier}`) ?? []);
    if (rival !== undefined) {
      report(
        entry,
        `"${rival}" routes a tier to ${service} too, and a route table takes one. Give them different tiers.`,
      );
    }
    const endpoint = create("endpoint", { vpcEndpointType: "Gateway" });
    if (isS3(service) && isAlwaysOn(options)) this.s3 ??= endpoint;
    for (const table of this.tables.of(tiers)) table.addEndpoint(key, companionOptions(options), endpoint.id);
  }
}
