import { TerraformResource } from "cdktf";
import { Construct } from "constructs";
import { KeyedEntry } from "../core/entry";
import {
  checkFields,
  entriesOf,
  ENTRY_FIELDS,
  entryOptions,
  Fields,
  is,
  KEYED_FIELDS,
  keyedProps,
} from "../core/fields";
import { KeyedGroup } from "../core/group";
import { lookUp } from "../core/keys";
import { EntryOptions, KeyedProps } from "../core/options";
import { valuesByKey } from "../core/results";
import { KeyedScope } from "../core/scope";
import { UNNAMED } from "../core/spec";
import { text } from "../core/tokens";
import { entryNameProblems, nameOf, NAMES } from "./names";
import { placementProblems } from "./placement";
import { missingProblems } from "./problems";
import { azurerm } from "./provider";
import { SharedSettings } from "./settings";
import { warnOfUnnamedTakeover } from "./takeover";
import { checkTags } from "./tags";

/** What can be set for all resource groups, and for each. The entry's value wins. */
export interface ResourceGroupSettings {
  /**
   * The Azure region, such as `westeurope`. A change replaces the group.
   *
   * @default - none: the construct or the entry must set it
   */
  readonly location?: string;
}

/** One resource group. */
export interface ResourceGroupEntry extends EntryOptions, ResourceGroupSettings {
  /**
   * The name in Azure. A change replaces the group.
   *
   * @default - the key
   */
  readonly name?: string;

  /**
   * The id of the resource or application that manages the group.
   *
   * @default - none
   */
  readonly managedBy?: string;

  /**
   * Tags on top of those of the construct.
   *
   * @default - the construct's tags
   */
  readonly tags?: Record<string, string>;
}

/** The groups of a `ResourceGroups`, and the settings that they share. */
export interface ResourceGroupsProps extends KeyedProps, ResourceGroupSettings {
  /**
   * The resource groups, by key.
   *
   * @default - none until `addGroup` is called
   */
  readonly groups?: Record<string, ResourceGroupEntry>;
}

/** One resource group. Whatever uses one of its values waits for the group. */
export interface KeyedResourceGroup {
  /** The group's id in Azure. */
  readonly id: string;
  /** The group's name. What uses it waits for the group. */
  readonly name: string;
  /** The group's region. */
  readonly location: string;

  /** The `azurerm_resource_group`. */
  readonly resource: TerraformResource;

  /** The scope of the key, for `orNull` and for resources of your own. */
  readonly entry: KeyedEntry;
}

const SETTINGS: Fields<ResourceGroupSettings> = { location: is.string };
const PROPS: Fields<ResourceGroupsProps> = { ...KEYED_FIELDS, ...SETTINGS, groups: is.map };
const ENTRY: Fields<ResourceGroupEntry> = {
  ...ENTRY_FIELDS,
  ...SETTINGS,
  name: is.string,
  managedBy: is.string,
  tags: is.tags,
};

/** Azure resource groups, one for each key. */
export class ResourceGroups extends KeyedScope {
  private readonly entries: KeyedGroup;
  private readonly settings: SharedSettings<ResourceGroupSettings>;
  private readonly groups = new Map<string, KeyedResourceGroup>();

  constructor(scope: Construct, id: string, props: ResourceGroupsProps = {}) {
    super(scope, id, keyedProps(props));
    checkFields(this, props, PROPS);
    this.settings = new SharedSettings(this, props, SETTINGS);
    this.entries = new KeyedGroup(this, UNNAMED);
    this.markMain(this.entries);
    for (const [key, group] of entriesOf(this, "groups", props.groups)) this.addGroup(key, group);
  }

  /** All keys, sorted. */
  public get keys(): string[] {
    return this.entries.keys;
  }

  /** The id of each group, by key. One that is off at plan time gives null. */
  public get ids(): Record<string, string> {
    return valuesByKey(this.entries, ({ key }) => this.group(key).id);
  }

  /** The name of each group, by key. One that is off at plan time gives null. */
  public get names(): Record<string, string> {
    return valuesByKey(this.entries, ({ key }) => this.group(key).name);
  }

  /** The group with a key. An unknown key is an error. */
  public group(key: string): KeyedResourceGroup {
    return lookUp(this, this.groups, key, "resource group");
  }

  /** Adds a group, as an entry of `groups` does. */
  public addGroup(key: string, group: ResourceGroupEntry = {}): KeyedResourceGroup {
    checkFields(this, group, ENTRY, key);
    const entry = this.entries.entry(key, entryOptions(group));
    const filled = this.settings.fill(group);
    const name = nameOf(key, group);
    this.settings.report(entry, group, [
      ...entryNameProblems(NAMES.resourceGroup, key, group),
      ...missingProblems(filled, ["location"]),
      ...placementProblems(filled),
    ]);
    warnOfUnnamedTakeover(entry, NAMES.resourceGroup, group, name);
    if (group.tags) entry.addTags(group.tags);
    checkTags(entry);

    const { ResourceGroup } = azurerm(this, "resource-group");
    const resource = new ResourceGroup(entry, UNNAMED, {
      name: text(name),
      location: text(filled.location ?? ""),
      managedBy: text(group.managedBy),
    });
    entry.markMain(resource);
    const added = { id: resource.id, name: resource.name, location: resource.location, resource, entry };
    this.groups.set(entry.key, added);
    return added;
  }
}
