import { IConstruct } from "constructs";
import { entryOptions } from "../../core/fields";
import { report } from "../../core/findings";
import { EntryOptions } from "../../core/options";
import { Problem, problem } from "../../core/problems";
import { isKnown, isToken } from "../../core/tokens";

const REGION = /^[a-z]{2,}(-[a-z]+)+-\d+$/;

export function regionProblems(region: string | undefined, field = "region"): Problem[] {
  if (!isKnown(region) || REGION.test(region)) return [];
  return [problem(field, `is ${JSON.stringify(region)}. Give the name of a region, such as "us-east-1".`)];
}

/** An entry's options. Without `@region` on an import id, the provider would search its own region. */
export function regionalOptions(value: EntryOptions, region: string | undefined): EntryOptions {
  const options = entryOptions(value);
  const { importId } = options;
  if (importId === undefined || region === undefined || importId.includes("@")) return options;
  return { ...options, importId: `${importId}@${region}` };
}

/** By the text of a token, which cdktf keeps unique in the process. */
const regionsById = new Map<string, string>();

/** Remembers where an id that we hand out is valid, and returns the id. */
export function inRegion(id: string, region: string | undefined): string {
  if (region !== undefined && isToken(id)) regionsById.set(id, region);
  return id;
}

/** The region of an id, if one of our constructs made it and the region is not the given one. */
export function otherRegionOf(id: string | undefined, region: string | undefined): string | undefined {
  const actual = regionsById.get(id ?? "");
  return isKnown(actual) && isKnown(region) && actual !== region ? actual : undefined;
}

/** The region for what goes into a VPC, ACL or group: the given one, else the one in which we made that parent. */
export function regionFor(construct: IConstruct, region: string | undefined, parentId?: string): string | undefined {
  for (const { message } of regionProblems(region)) report(construct, message);
  const actual = otherRegionOf(parentId, region);
  if (actual) report(construct, `region is "${region}", but its VPC is in ${actual}. Give "${actual}".`);
  return region ?? regionsById.get(parentId ?? "");
}
