import { isObject, JsonObject } from "../json";
import { tryDecodeText } from "../../util/encoding";

export type Kind = "state" | "plan" | "stack" | "stack or state" | "rules";

export const DESCRIBE_RULES = "aws ec2 describe-security-group-rules";

const KINDS: Record<Kind, { readonly noun: string; readonly remedy: string }> = {
  state: { noun: "a Terraform state", remedy: "Make one with `terraform state pull > state.json`." },
  plan: {
    noun: "a Terraform plan in JSON",
    remedy: "Make one with `terraform plan -out=tfplan`, then `terraform show -json tfplan > plan.json`.",
  },
  stack: {
    noun: "a synthesized stack",
    remedy: "`cdktf synth` writes one to cdktf.out/stacks/<stack>/cdk.tf.json, and `Testing.synth(stack)` returns one.",
  },
  "stack or state": {
    noun: "a synthesized stack or a state",
    remedy: "Give cdktf.out/stacks/<stack>/cdk.tf.json, or what `terraform state pull` prints.",
  },
  rules: {
    noun: "a list of security group rules",
    remedy: `Make one with \`${DESCRIBE_RULES} --output json > rules.json\`.`,
  },
};

const SECTIONS = new Set(
  "// terraform provider variable locals resource data module output moved import removed check ephemeral action".split(
    " ",
  ),
);

/** An error that names the file, what is wrong with it, and the command that makes a good one. */
export function badDocument(name: string, kind: Kind, problem: string): Error {
  return new Error(`${name}: ${problem}. ${KINDS[kind].remedy}`);
}

/** Reads JSON of one kind. No error quotes the file, which may hold secrets. */
export function parseDocument(content: Uint8Array | string, name: string, kind: Kind): JsonObject {
  const bad = (problem: string) => badDocument(name, kind, problem);
  if (typeof content !== "string" && Buffer.from(content.subarray(0, 4)).toString("latin1") === "PK\x03\x04") {
    const word = /^[\w./-]+$/.test(name) ? name : "FILE";
    if (kind !== "plan") throw bad(`this is a binary plan, not ${KINDS[kind].noun}`);
    throw new Error(`${name}: this is a binary plan. Convert it with \`terraform show -json ${word} > plan.json\`.`);
  }
  const text = typeof content === "string" ? content.replace(/^\uFEFF/, "") : tryDecodeText(content);
  if (text === undefined) throw bad("this is not UTF-8 or UTF-16 text");
  if (text.trim() === "") throw bad("it is empty");
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw bad(syntaxProblem(text));
  }
  return checkKind(value, name, kind);
}

export function checkKind(value: unknown, name: string, kind: Kind): JsonObject {
  const found = isObject(value) ? kindOf(value) : undefined;
  if (found && kind.split(" or ").includes(found)) return value as JsonObject;
  const { noun } = KINDS[kind];
  if (isObject(value) && "encrypted_data" in value) throw badDocument(name, kind, "it is encrypted");
  if (found && Object.keys(value as JsonObject).length === 0) throw badDocument(name, kind, "it is an empty object");
  throw badDocument(name, kind, found ? `this is ${KINDS[found].noun}, not ${noun}` : `this is not ${noun}`);
}

/** A new major version may mean anything, where a new minor one only adds fields. */
export function checkFormatVersion({ format_version: version }: JsonObject, name: string, kind: Kind): void {
  if (typeof version === "string" && /^[01]\.\d+$/.test(version)) return;
  const shown = /^[\d.]{1,9}$/.test(String(version)) ? `format version ${version}` : "an unknown format version";
  throw badDocument(
    name,
    kind,
    `it has ${shown}, and this release reads 0.x and 1.x. Upgrade cdktf-keyed, or use Terraform 1.x`,
  );
}

export function kindOf(document: JsonObject): Kind | undefined {
  const has = (...names: string[]) => names.some((name) => name in document);
  if (has("SecurityGroupRules")) return "rules";
  if (has("format_version") && has("planned_values", "resource_changes", "configuration")) return "plan";
  if (has("version") && has("resources", "modules", "lineage") && !has("backend", "encrypted_data")) return "state";
  const names = Object.keys(document);
  if (has("format_version") && (has("values") || names.every((name) => name.endsWith("_version")))) return "state";
  return names.every((name) => SECTIONS.has(name)) ? "stack" : undefined;
}

function syntaxProblem(text: string): string {
  if (/^\s*\{\s*"@level"/.test(text)) return "this is the log that `terraform plan -json` prints";
  if (!/^\s*\{/.test(text)) return /\n\{\s*"/.test(text) ? "there is other text before the JSON" : "this is not JSON";
  const { visit } = require("jsonc-parser") as typeof import("jsonc-parser");
  let line: number | undefined;
  visit(text, { onError: (_error, _offset, _length, at) => void (line ??= at + 1) }, { disallowComments: true });
  return `the JSON is broken or cut short${line ? ` at line ${line}` : ""}`;
}
