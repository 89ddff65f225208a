import { Argument, Command, Option } from "commander";
import { FileFormat } from "../files/options";
import type { GenerateOptions, Kind } from "./generate-config";
import { ExitCode, Invocation } from "./terminal";

interface Options extends GenerateOptions {
  readonly out?: string;
  readonly check?: boolean;
}

export function addGenerate(program: Command, invocation: Invocation): void {
  program
    .command("generate")
    .summary("turn a rule file into Terraform JSON for a plain HCL project")
    .description(
      "Turn a file of rules, or a cloud's export, into Terraform JSON, for an ACL or group that exists. " +
        "The result has no provider or backend: put it beside your own .tf files.",
    )
    .addArgument(new Argument("<kind>", "what the rules are for").choices(["nacl", "security-group", "nsg"]))
    .argument("<file>", "the rule file")
    .option("--parent-id <id>", "the id of the ACL or group")
    .addOption(new Option("--parent-ref <reference>", "a Terraform reference to that id").conflicts("parentId"))
    .option("--select <name>", "the name or id of one ACL or group, in a file that has several")
    .option("--import-ids", "import the rules of an export by their ids, instead of creating them")
    .option("--name <name>", "what the addresses start with (default: the file's name, and its subnet_name)")
    .option("--region <region>", "the AWS region, if it is not the provider's")
    .option("--out <file>", "the .tf.json file to write (default: standard output)")
    .option("--check", "write nothing, and exit with 1 if the --out file is out of date")
    .addOption(new Option("--format <format>", "if the extension does not tell").choices(Object.values(FileFormat)))
    .option("--encoding <encoding>", "the code page of a file that is not Unicode, such as windows-1252")
    .addHelpText(
      "after",
      `
With neither --parent-id nor --parent-ref, the ACL of a file that has subnet_name
is local.network_acl_ids_map["<subnet_name>"]. With --import-ids, it is the exported one.

Examples:
  cdktf-keyed generate nacl app.toml --out app.tf.json
  cdktf-keyed generate nacl app.toml --out app.tf.json --check
  cdktf-keyed generate security-group web.csv --parent-id sg-0123456789abcdef0 --out web.tf.json
  cdktf-keyed generate nacl acls.json --select acl-0123456789abcdef0 --import-ids --out app.tf.json
  cdktf-keyed generate nsg edge.yaml --parent-ref azurerm_network_security_group.edge.id --name edge`,
    )
    .action((kind: Kind, file: string, options: Options) => {
      const { generateConfig } = require("./generate-config") as typeof import("./generate-config");
      const { OutFile } = require("./generate-out") as typeof import("./generate-out");

      if (options.check && options.out === undefined) throw new Error("--check needs --out, the file to compare with.");
      const out = options.out === undefined ? undefined : new OutFile(options.out, file);
      const { text, warnings } = generateConfig(kind, file, options);
      for (const warning of warnings) invocation.err(`Warning: ${warning}\n`);
      if (!out) return invocation.out(text);

      out.refuseToDisplace(text);
      if (out.holds(text)) invocation.err(`${out.path} is up to date.\n`);
      else if (options.check) {
        invocation.err(`${out.path} is out of date with ${file}. Run the same command without --check.\n`);
        invocation.exitCode = ExitCode.FINDINGS;
      } else {
        out.write(text);
        invocation.err(`Wrote ${out.path}.\n`);
      }
    });
}
