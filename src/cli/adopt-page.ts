import { Cause, Loss, Replacement, Report } from "../migrate/adopt/report";
import { DESCRIBE_RULES } from "../terraform/read/documents";
import { ambiguityLine, basisLine } from "./check-page";
import { joinLines, Line, line } from "../util/line";
import { counted, Section } from "./page";

/** What is safe comes first, so that what needs a decision is left on the screen. */
export function adoptPage(report: Report): Section[] {
  const replaced = (isCertain: boolean) =>
    report.replaced.filter((it) => it.isCertain === isCertain).map(replacementLine);
  const sections: Section[] = [
    {
      title: "Matched",
      tone: "good",
      items: report.matched.map(({ from, to, basis }) => line`${from} -> ${to}: ${basisLine(basis)}`),
    },
    {
      title: "Imported",
      tone: "good",
      items: report.imported.flatMap(({ from, to, id }) =>
        id ? [line`${id} -> ${to}${id.startsWith(from) ? [] : line`, from ${from}`}`] : [],
      ),
    },
    { title: "Forgotten, and left alive", tone: "plain", items: report.forgotten.map((address) => line`${address}`) },
    {
      title: "New",
      tone: "plain",
      items: report.fresh.map(({ address, waitsFor }) =>
        waitsFor ? line`${address}, unless it depends on ${waitsFor}: give that with --var` : line`${address}`,
      ),
    },
    {
      title: "Variables taken at their defaults",
      tone: "plain",
      items: report.defaulted.map((name) => line`${name}`),
      advice: line`If this environment sets other values, give them with --var.`,
    },
    {
      title: "Permissions left in the cloud with no entry",
      tone: "warning",
      items: report.unmanaged.map(({ address, permissions }) => line`${address}: ${[counted(permissions, "peer")]}`),
      advice: line`Add them to the rule and run adopt again, or revoke them by hand.`,
    },
    {
      title: "Rules whose ids the state lacks",
      tone: "danger",
      items: report.imported.filter(({ id }) => !id).map(({ from, to }) => line`${to}, from ${from}`),
      advice:
        report.lookUps.length > 0
          ? line`Creating them would fail as duplicates. Save the ids, and run adopt again with --rules for each file:`
          : line`Creating them would fail as duplicates. Give each entry its importId.`,
      snippet: { language: "sh", lines: report.lookUps.map(lookUpCommand) },
    },
    {
      title: "Matched with resources outside keyed constructs",
      tone: "danger",
      items: report.manual.map(({ from, to, basis, isImport, id = "<its id>" }) => {
        const call = isImport ? `importFrom(${JSON.stringify(id)})` : `moveFromId(${JSON.stringify(from)})`;
        return line`${from} -> ${to}: ${basisLine(basis)}. Call ${call} on it.`;
      }),
      advice: line`The lock holds no moves for these. Until the code has them, they are destroyed or made twice.`,
    },
    {
      title: "Still declared at the old address",
      tone: "danger",
      items: report.blocked.map(
        ({ from, to, basis, at }) =>
          line`${from} looks like ${to} (${basisLine(basis)}), but the stack has it under ${at}`,
      ),
      advice: line`Terraform moves nothing that is still declared. If they are the same, remove the old code or change the key that is in the way; then synthesize, and run adopt again.`,
    },
    {
      title: "Ambiguous",
      tone: "danger",
      items: report.ambiguous.map(ambiguityLine),
      advice: report.ambiguous.length > 0 ? choiceAdvice(report.ambiguous) : undefined,
    },
    {
      title: "Undecided until that is settled",
      tone: "warning",
      items: report.undecided.map(({ address, parent }) => line`${address}, by ${parent}`),
    },
    {
      title: "Perhaps replaced, despite the move",
      tone: "warning",
      items: replaced(false),
      advice: line`Only a plan can tell. Read it before you apply.`,
    },
    {
      title: "Replaced, despite the move",
      tone: "danger",
      items: replaced(true),
      advice: line`Give each argument the value that it has in the state, or list it in ignoreChanges.`,
    },
    {
      title: "Destroyed",
      tone: "danger",
      items: report.destroyed.map(lossLine),
      advice: forgetAdvice(report),
    },
    {
      title: "Near misses",
      tone: "danger",
      items: report.nearMisses.map(({ from, to, basis, causes }) => {
        const but = causes.length > 0 ? line`, but ${joinLines(causes.map(causeLine), "; ")}` : [];
        return line`${from} may be ${to}: ${basisLine(basis)}${but}`;
      }),
      advice: line`If they are one object, give the code the value that the state has. Where no value differs, use --match.`,
      snippet: {
        language: "sh",
        lines: report.nearMisses.filter(({ causes }) => causes.length === 0).map(({ from, to }) => matchFlag(from, to)),
      },
    },
  ];
  return sections.map((section) => ({ ...section, title: `${section.title} (${section.items.length})` }));
}

const matchFlag = (from: string, to: string) => `--match '${`${from}=${to}`.replaceAll("'", `'\\''`)}'`;

const lossOf = (loses: string | undefined): Line => (loses ? [`, and ${loses} would be lost`] : []);

function choiceAdvice(all: Report["ambiguous"]): Line {
  const [{ address, candidates }] = all;
  const example = matchFlag(address, candidates[0]);
  const isSplit = all.some((it) => it.candidateCount > 1 && it.candidates[0].startsWith("aws_route_table."));
  const split = isSplit ? line` Where one route table becomes several, any of them can keep it.` : [];
  return line`Nothing was recorded for these. Choose for each, as in ${example}.${split}`;
}

function forgetAdvice({ destroyed, ambiguous }: Report): Line | undefined {
  if (!destroyed.some(({ reason }) => reason === "unmatched")) return undefined;
  if (ambiguous.length > 0)
    return line`Settle what is ambiguous first. Until then, only single objects can be forgotten.`;
  return line`To leave what has no entry alive and unmanaged, add --forget ADDRESS (an object, a block or a module) or --forget-rest.`;
}

function lookUpCommand({ region, groups }: Report["lookUps"][number]): string {
  const filter = groups.length > 0 && `--filters Name=group-id,Values=${groups.join(",")}`;
  const file = region ? `rules-${region}.json` : "rules.json";
  return [DESCRIBE_RULES, region && `--region ${region}`, filter, `--output json > ${file}`].filter(Boolean).join(" ");
}

function causeLine({ argument, was, isUnknown }: Cause): Line {
  return line`${argument}${isUnknown ? line` is not known yet` : was === undefined ? line` differs` : line` is ${JSON.stringify(was)} in the state`}`;
}

function replacementLine({ to, isTainted, causes, loses }: Replacement): Line {
  const tainted = isTainted ? [line`it is tainted (see terraform untaint)`] : [];
  return line`${to}: ${joinLines([...tainted, ...causes.map(causeLine)], "; ")}${lossOf(loses)}`;
}

function lossLine({ address, reason, at = "", loses }: Loss): Line {
  switch (reason) {
    case "unmatched":
      return /(^|\.)aws_default_\w+\.[\w-]+(\[|$)/.test(address)
        ? line`${address}: no entry, and AWS keeps a default object whatever Terraform does`
        : line`${address}${lossOf(loses)}`;
    case "deposed":
      return line`${address}: a deposed object, left over from a failed replacement`;
    case "switched off":
      return line`${address}: a variable switches ${at} off`;
    case "occupied":
      return line`${address}: it is moved to ${at}, where the state has another object. Run terraform state rm on one of the two.`;
  }
}
