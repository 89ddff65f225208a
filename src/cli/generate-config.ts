import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, parse } from "node:path";
import { AnnotationMetadataEntryType, App, TerraformStack, Token } from "cdktf";
import { readNaclFile } from "../aws/nacl/file";
import { NaclRuleSet } from "../aws/nacl/nacl-rule-set";
import { readSecurityGroupFile } from "../aws/security-group/file";
import { SecurityGroupRules } from "../aws/security-group/security-group-rules";
import { readNsgFile } from "../azure/nsg/file";
import { NsgRuleSet } from "../azure/nsg/nsg-rule-set";
import { where } from "../core/spec";
import { quote } from "../terraform/address";
import { blocksIn, canonical, JsonObject } from "../terraform/json";
import { blocksOf } from "../terraform/config";
import { nameGuard } from "../core/synth/guard";
import { code } from "../core/tokens";
import { RuleFileOptions } from "../files/options";

export type Kind = "nacl" | "security-group" | "nsg";

export interface GenerateOptions extends RuleFileOptions {
  readonly parentId?: string;
  readonly parentRef?: string;
  readonly name?: string;
  readonly region?: string;
}

const PARENTS: Record<Kind, { id: RegExp; exampleId: string; exampleRef: string }> = {
  nacl: { id: /^acl-[\w-]+$/, exampleId: "acl-0123456789abcdef0", exampleRef: "aws_network_acl.main.id" },
  "security-group": { id: /^sg-[\w-]+$/, exampleId: "sg-0123456789abcdef0", exampleRef: "aws_security_group.main.id" },
  nsg: {
    id: /^\/subscriptions\/[^/{]+\/resourceGroups\/[^/{]+\/providers\/Microsoft\.Network\/networkSecurityGroups\/[^/{]+$/i,
    exampleId: "/subscriptions/ID/resourceGroups/GROUP/providers/Microsoft.Network/networkSecurityGroups/NAME",
    exampleRef: "azurerm_network_security_group.main.id",
  },
};

const READERS = { nacl: readNaclFile, "security-group": readSecurityGroupFile, nsg: readNsgFile };

const WORD = String.raw`[\p{L}_][\p{L}\p{N}_-]*`;
const INDEX = String.raw`\[(\d+|"[^"\\{}]*"|${WORD}(\.${WORD})+)\]`;
const REFERENCE = new RegExp(String.raw`^${WORD}\.${WORD}(\.${WORD}|${INDEX})*$`, "u");

/** The JSON that the constructs give for a rule file, less what the project beside it declares itself. */
export function generateConfig(
  kind: Kind,
  file: string,
  options: GenerateOptions,
): { text: string; warnings: string[] } {
  if (kind === "nsg" && options.region !== undefined) throw new Error("--region is for AWS. Leave it out.");
  // An app makes its folder even if nothing is written.
  const outdir = mkdtempSync(join(tmpdir(), "cdktf-keyed-"));
  try {
    const stack = new TerraformStack(new App({ outdir, stackTraces: false }), "generate");
    const ruleSet = createRuleSet(stack, kind, file, options);
    nameGuard(stack, `${kind}_${ruleSet.node.id}`);
    const inFile = (message: string) => message.replaceAll(`${stack.node.id}/`, `${file}: `);

    let config: JsonObject;
    try {
      stack.prepareStack();
      config = stack.toTerraform();
    } catch (error) {
      throw new Error(inFile((error as Error).message), { cause: error });
    }
    const { "//": _comment, terraform, provider, ...blocks } = config;
    // The project has its own providers and backend.
    const version = blocksIn(terraform)[0]?.required_version;
    if (blocks.removed || blocks.import) blocks.terraform = { required_version: version };
    for (const { body } of blocksOf(blocks)) delete body["//"];
    const warnings = ruleSet.node.findAll().flatMap((construct) => {
      const notes = construct.node.metadata.filter(({ type }) => type === AnnotationMetadataEntryType.WARN);
      return notes.map(({ data }) => `${inFile(where(construct))}: ${data}`);
    });
    return { text: `${JSON.stringify(JSON.parse(canonical(blocks)), null, 2)}\n`, warnings };
  } finally {
    rmSync(outdir, { recursive: true, force: true });
  }
}

function createRuleSet(stack: TerraformStack, kind: Kind, file: string, options: GenerateOptions) {
  const { format, encoding, select, importIds, region } = options;
  const reading = { format, encoding, select, importIds };
  // Read ahead only for what the file says of its name and its parent.
  const isTold = kind === "nacl" || (importIds && (options.parentId ?? options.parentRef) === undefined);
  const { settings, ownerId } = isTold ? READERS[kind](file, reading) : { settings: undefined, ownerId: undefined };
  const subnetName = settings?.subnet_name;
  const name = nameOf(file, options, subnetName);
  const parentId = options.parentId ?? (importIds && options.parentRef === undefined ? ownerId : undefined);
  const parent = parentOf(kind, { ...options, parentId }, subnetName);
  if (kind === "nsg") return NsgRuleSet.fromFile(stack, name, file, { ...reading, networkSecurityGroupId: parent });
  if (kind === "nacl") return NaclRuleSet.fromFile(stack, name, file, { ...reading, region, networkAclId: parent });
  return SecurityGroupRules.fromFile(stack, name, file, { ...reading, region, securityGroupId: parent });
}

/** The default is part of users' addresses, so how it is derived can never change. */
function nameOf(file: string, { name, select }: GenerateOptions, subnetName?: string): string {
  if (name !== undefined) {
    if (/^[A-Za-z_][\w-]*$/.test(name)) return name;
    throw new Error(
      `--name ${JSON.stringify(name)} cannot start an address. Use a letter, then letters, digits, _ or -.`,
    );
  }
  const words = [parse(file).name, select ?? [], subnetName ?? []].flat().join("_").normalize("NFC");
  if (!/[A-Za-z\d]/.test(words)) throw new Error(`${file}: its name has nothing to make an address of. Give --name.`);
  return words.replace(/[^\w-]|^(?=[\d-])/gu, "_");
}

function parentOf(kind: Kind, { parentId, parentRef }: GenerateOptions, subnetName?: string): string {
  const { id, exampleId, exampleRef } = PARENTS[kind];
  const reference = (written: string) => Token.asString(code(() => written));
  if (parentId !== undefined) {
    if (id.test(parentId)) return parentId;
    throw new Error(
      `--parent-id ${JSON.stringify(parentId)} is no id like ${exampleId}. For a Terraform reference, use --parent-ref.`,
    );
  }
  if (parentRef !== undefined) {
    const bare = parentRef.replace(/^\$\{(.*)\}$/, "$1").trim();
    if (REFERENCE.test(bare)) return reference(bare);
    throw new Error(
      `--parent-ref ${JSON.stringify(parentRef)} is no reference like ${exampleRef} or 'local.ids["app"]'. ` +
        "Keep its quotes from the shell, and put any other expression in a local.",
    );
  }
  if (subnetName !== undefined) return reference(`local.network_acl_ids_map[${quote(subnetName)}]`);
  throw new Error(
    `Nothing says where the rules go. Give --parent-id ${exampleId} or --parent-ref ${exampleRef}` +
      (kind === "nacl" ? ", or put subnet_name in the file." : "."),
  );
}
