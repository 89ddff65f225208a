import { checkFields, ENTRY_FIELDS, Fields, is, oneOf, required } from "../../../core/fields";
import { KeyedEntry } from "../../../core/entry";
import { report } from "../../../core/findings";
import { KeyedGroup } from "../../../core/group";
import { lookUp } from "../../../core/keys";
import { UNNAMED } from "../../../core/spec";
import { isKnown, text } from "../../../core/tokens";
import { aws } from "../../common/provider";
import { isAlwaysOn } from "../../../core/switches";
import { isEnabled } from "../layout/layout";
import { SubnetGroupOptions, SubnetGroupService } from "../props/settings";
import { enter, Site } from "../site";
import { Subnets } from "../subnets";

const FIELDS: Fields<SubnetGroupOptions> = {
  service: required(oneOf(SubnetGroupService)),
  tier: required(is.string),
  name: required(is.string),
  zones: is.strings,
  description: is.string,
  tags: is.tags,
  ...ENTRY_FIELDS,
};

const PLAIN_NAME = { pattern: /^[a-z\d-]{1,255}$/, allowed: '"-"' };

const SERVICES = {
  rds: { create: aws.dbSubnetGroup, leastZones: 2, pattern: /^[a-z\d ._-]{1,255}$/, allowed: 'spaces and "._-"' },
  elasticache: { create: aws.cacheSubnetGroup, leastZones: 1, ...PLAIN_NAME },
  redshift: { create: aws.redshiftSubnetGroup, leastZones: 1, ...PLAIN_NAME },
};

/** The subnet groups of a VPC. */
export class SubnetGroups {
  private readonly group: KeyedGroup;
  private readonly names = new Map<string, string>();
  private readonly keysByName = new Map<string, string>();

  constructor(
    private readonly vpc: KeyedEntry,
    private readonly site: Site,
    private readonly subnets: Subnets,
  ) {
    this.group = new KeyedGroup(vpc, "subnet_group");
  }

  public nameOf(key: string): string {
    return lookUp(this.vpc, this.names, key, "subnet group");
  }

  public add(key: string, options: SubnetGroupOptions): void {
    checkFields(this.group, options, FIELDS, key);
    const { service, name, description } = options;
    const { create, leastZones, pattern, allowed } = SERVICES[service];
    const entry = enter(this.group, key, options, this.site);
    const cells = this.subnets.select(entry, options, "the group would have no subnet");
    if (cells.length > 0 && cells.filter(isEnabled).length < leastZones && !entry.absent) {
      report(
        entry,
        `a subnet group for ${service} needs subnets in ${leastZones} or more zones. Give the tier or the group more.`,
      );
    }
    if (isKnown(name) && (!pattern.test(name) || name === "default")) {
      report(entry, `name is "${name}". Use up to 255 lower-case letters, digits and ${allowed}, and not "default".`);
    }
    if (isAlwaysOn(options)) {
      const twin = this.keysByName.get(`${service} ${name}`);
      if (twin !== undefined) report(entry, `"${twin}" has the same name. Give each group of a service its own.`);
      this.keysByName.set(`${service} ${name}`, entry.key);
    }
    const resource = create(entry, UNNAMED, {
      region: this.site.region,
      name: text(name),
      description: text(description),
      subnetIds: this.subnets.idList(cells),
      tags: this.site.nameTag(entry, key),
      // AWS keeps a group in the VPC of its first subnets.
      lifecycle: this.site.goesWithVpc,
    });
    entry.markMain(resource);
    this.names.set(entry.key, resource.name);
  }
}
