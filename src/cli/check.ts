import { Command } from "commander";
import { Format, formatFlag } from "./flags";
import { ExitCode, Invocation } from "./terminal";

interface Options {
  readonly format: Format;
  readonly lock?: string;
}

export function addCheck(program: Command, invocation: Invocation): void {
  program
    .command("check")
    .summary("find key drift, index shifts and races in a plan")
    .description(
      "Find what a Terraform or OpenTofu plan would destroy or break only because of how things are addressed. " +
        "An ordinary add, remove or edit is no finding.",
    )
    .argument("<plan>", "the output of `terraform show -json` for a saved plan, or - for standard input")
    .addOption(formatFlag())
    .option("--lock <file>", "a lock whose own rows of cloud identity to use too")
    .addHelpText(
      "after",
      `
Examples:
  terraform plan -out=tfplan && terraform show -json tfplan > plan.json
  cdktf-keyed check plan.json
  terraform show -json tfplan | cdktf-keyed check - --format markdown > comment.md

Exit codes: 0 clean, 1 findings, 2 bad input.`,
    )
    .action((path: string, options: Options) => runCheck(path, options, invocation));
}

function runCheck(path: string, { format, lock: lockPath }: Options, invocation: Invocation): void {
  const { IdentityTable } = require("../identity/table") as typeof import("../identity/table");
  const { tryReadLock } = require("../lock/file") as typeof import("../lock/file");
  const { check } = require("../review/check") as typeof import("../review/check");
  const { readPlan } = require("../terraform/read/plan") as typeof import("../terraform/read/plan");
  const { checkPage } = require("./check-page") as typeof import("./check-page");
  const { readDocument } = require("./input") as typeof import("./input");
  const { asJson, asMarkdown, asText, counted } = require("./page") as typeof import("./page");

  const lock = lockPath === undefined ? undefined : tryReadLock(lockPath);
  if (lockPath !== undefined && !lock) {
    throw new Error(`${lockPath}: there is no such file. Give the path of the stack's KeyLock.`);
  }
  const [document, name] = readDocument(path, "plan");
  const plan = readPlan(document, name);
  const findings = check(plan, new IdentityTable(lock?.identities.map((row) => [row.type, row.arguments])));
  const count = Object.values(findings).flat().length;
  const partial = plan.isPartial
    ? `${name}: planning stopped at an error, so the plan is incomplete. Mend that error, and plan again.`
    : plan.isIncomplete && `${name}: the plan leaves out changes, as one with -target does. Check a whole plan.`;
  if (partial && count === 0) throw new Error(partial);

  if (format === "json") invocation.out(asJson({ version: 1, ...findings }));
  else if (count === 0) invocation.out("No key drift, index shift or race.\n");
  else if (format === "markdown") invocation.out(asMarkdown(checkPage(findings)));
  else invocation.out(asText(checkPage(findings), invocation.colour));
  if (count === 0) return;
  invocation.err(`\n${counted(count, "finding")}.\n${partial ? `${partial}\n` : ""}`);
  invocation.exitCode = ExitCode.FINDINGS;
}
