import { TerraformResource } from "cdktf";
import { IConstruct } from "constructs";
import { isMap } from "../../core/fields";
import { atSynth, Findings } from "../../core/findings";
import { KeyedScope } from "../../core/scope";
import { lineage, Spec, specAbove, specOf } from "../../core/spec";
import { unescapeTemplate } from "../../terraform/template";
import { isToken, text } from "../../core/tokens";

const MOST_TAGS = 50;
const LONGEST_KEY = 128;
const LONGEST_VALUE = 256;
/** EC2 takes any character in a tag. IAM and CloudWatch Logs take only these. */
const NOT_PORTABLE = /[^\p{L}\p{Z}\p{N}_.:/=+\-@]/u;

type Tags = Record<string, string>;

const tagsOf = (spec: Spec): Tags => Object.assign({}, ...(spec.tags ?? []).filter(isMap));

export const hasNameTag = (scope: KeyedScope): boolean => lineage(specOf(scope)).some((spec) => "Name" in tagsOf(spec));

/** The Name tag for a resource in a scope. One that we derived gives way to a Name among the user's tags. */
export function nameTag(scope: KeyedScope, derived: string, chosen?: string): Tags | undefined {
  if (chosen === undefined && hasNameTag(scope)) return undefined;
  return { Name: text(chosen ?? derived) };
}

/** The name that a user gave a construct, or else the entry or construct around it. */
export function nameOf(construct: IConstruct): string {
  const { id, scope } = construct.node;
  return specOf(construct)?.entry?.key ?? (id === "Default" && scope ? nameOf(scope) : id);
}

/** Refuses, at synth, the tags that AWS would refuse on any resource in a construct. */
export function checkTags(construct: KeyedScope): void {
  atSynth(construct, (findings) => {
    for (const resource of construct.node.findAll()) {
      if (TerraformResource.isTerraformResource(resource) && "tagsInput" in resource) {
        checkResource(resource, isMap(resource.tagsInput) ? (resource.tagsInput as Tags) : {}, findings);
      }
    }
  });
}

/** Each problem goes to the construct that set the tag, so that it is reported once for all resources. */
function checkResource(resource: TerraformResource, own: Tags, findings: Findings): void {
  const type = resource.terraformResourceType;
  const check = (source: IConstruct, tags: Tags) => {
    for (const [key, value] of Object.entries(tags)) {
      const message = tagProblem(key, value, /^aws_(iam|cloudwatch)_/.test(type));
      if (message) findings.problem(source, message);
    }
  };
  check(resource, own);
  const keys = new Set(Object.keys(own));
  for (const spec of lineage(specAbove(resource)).filter(({ tags }) => tags)) {
    const tags = tagsOf(spec);
    const hadRoom = keys.size <= MOST_TAGS;
    check(spec.construct, tags);
    for (const key of Object.keys(tags)) {
      const twin =
        type.startsWith("aws_iam_") && [...keys].find((it) => it !== key && it.toLowerCase() === key.toLowerCase());
      if (twin)
        findings.problem(
          spec.construct,
          `the tags "${twin}" and "${key}" differ only in case, which IAM refuses. Keep one.`,
        );
      keys.add(key);
    }
    if (!hadRoom || keys.size <= MOST_TAGS) continue;
    findings.problem(
      spec.construct,
      `its tags, with those from above and the Name tag, are more than the ${MOST_TAGS} that AWS allows. Remove some.`,
    );
  }
}

function tagProblem(escapedKey: string, escapedValue: string, mustBePortable: boolean): string | undefined {
  const [key, value] = [escapedKey, escapedValue].map((it) => (isToken(it) ? undefined : unescapeTemplate(it)));
  const tag = `the tag ${key === undefined ? "whose key is a token" : JSON.stringify(key)}`;
  const [keyLength, valueLength] = [[...(key ?? "-")].length, [...(value ?? "")].length];
  if (/^aws:/i.test(key ?? "")) return `${tag} starts with "aws:", which AWS reserves. Rename it.`;
  if (keyLength === 0 || keyLength > LONGEST_KEY) {
    return `${tag} has a key of ${keyLength} characters. Give 1 to ${LONGEST_KEY}.`;
  }
  if (valueLength > LONGEST_VALUE) {
    return `${tag} has a value of ${valueLength} characters. Give at most ${LONGEST_VALUE}.`;
  }
  const stray = mustBePortable && NOT_PORTABLE.exec((key ?? "") + (value ?? ""));
  if (!stray) return undefined;
  return `${tag} has ${JSON.stringify(stray[0])}, which IAM and CloudWatch refuse. Use letters, digits, spaces and _.:/=+-@`;
}
