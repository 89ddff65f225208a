import { TerraformDataSource, TerraformElement, TerraformModule, TerraformResource } from "cdktf";
import { IConstruct } from "constructs";
import { Path } from "../path";
import { Spec } from "../spec";
import { withKey } from "../../terraform/address";
import { JsonObject } from "../../terraform/json";
import { Presence } from "./presence";

/** A resource, data source or module inside a keyed construct: one instance of a block. */
export interface Member {
  readonly element: TerraformElement;
  /** The nearest keyed construct above. */
  readonly spec: Spec;
  /** The resource type, `data.<type>`, or `module`. */
  readonly type: string;
  readonly path: Path;
  readonly name: string;
  readonly key?: string;
  /** What references call it. It depends on the path alone, whatever block the member is placed in. */
  readonly address: string;
  presence: Presence;
  readonly forgotten: boolean;
  /** Its resolved JSON, with the bare references of `depends_on` and `replace_triggered_by` as templates. */
  body: JsonObject;
  /** The block it ends up in: `name`, with a suffix if it is kept apart from other entries. */
  placedName: string;
  /** Every address at which a state may hold it, oldest first. */
  formerAddresses: string[];
  /** Those of them that the code gives in full, and not by a former key or path. */
  readonly takenOver: string[];
  importId?: string;
}

/** The first part of an element's address, if it is of a kind that folds. */
export function typeOf(construct: IConstruct): string | undefined {
  if (TerraformResource.isTerraformResource(construct)) return construct.terraformResourceType;
  if (TerraformDataSource.isTerraformDataSource(construct)) return `data.${construct.terraformResourceType}`;
  return construct instanceof TerraformModule ? "module" : undefined;
}

export const isData = (type: string): boolean => type.startsWith("data.");
export const isResource = (type: string): boolean => type !== "module" && !isData(type);
export const isPresent = (member: Member): boolean => member.presence !== false;

export const baseBlock = (member: Member): string => `${member.type}.${member.name}`;
export const placedBlock = (member: Member): string => `${member.type}.${member.placedName}`;
export const placedAddress = (member: Member): string =>
  member.placedName === member.name ? member.address : withKey(placedBlock(member), member.key);

export const lifecycleOf = (member: Member): JsonObject => (member.body.lifecycle ?? {}) as JsonObject;
export const isProtected = (member: Member): boolean => lifecycleOf(member).prevent_destroy === true;

const RESOURCE_META = ["provider", "depends_on", "lifecycle", "provisioner", "connection"];
const MODULE_META = ["source", "version", "providers", "depends_on"];

/** The body less what Terraform itself reads. */
export function argumentsOf({ type, body }: Pick<Member, "type" | "body">): JsonObject {
  const meta = type === "module" ? MODULE_META : RESOURCE_META;
  const result: JsonObject = {};
  for (const name in body) if (!meta.includes(name)) result[name] = body[name];
  return result;
}
