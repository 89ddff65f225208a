import { append, unique } from "../../util/collections";
import { resolve } from "../cdktf-internals";
import { Findings } from "../findings";
import { CountMove } from "../options";
import { flatKey, isKeyStep } from "../path";
import { Spec, where } from "../spec";
import { didYouMean } from "../../util/spelling";
import { Address, formatAddress, tryParseAddress } from "../../terraform/address";
import { isData, isResource, Member } from "./member";
import { Tree } from "./tree";

/** Gives members the existing objects that `movedFromAddress`, `movedFromCount` and `importId` claim for them. */
export function applyClaims(tree: Tree, findings: Findings): void {
  const parse = (spec: Spec, option: string, written: string): Address | undefined => {
    const address = tryParseAddress(written.trim());
    if (address && !isData(address.type)) return address;
    findings.problem(
      spec.construct,
      `${option} ${JSON.stringify(written)} is not the address of a resource or module. ` +
        "Copy it from `terraform state list`, as in aws_vpc.main, aws_subnet.app[0] or module.net.aws_vpc.this[0].",
    );
    return undefined;
  };

  const moveInto = (entries: Spec[], from: Address) => {
    const ofType = (members: Member[]) => members.filter((member) => member.type === from.type);
    const mains = entries.flatMap((entry) => tree.mainsOf(entry));
    const matching = ofType(mains);
    const targets = matching.length > 0 ? matching : ofType(entries.flatMap((e) => tree.membersIn(e.construct)));
    const source = formatAddress(from);
    if (targets.length === 1) {
      targets[0].formerAddresses.unshift(source);
      targets[0].takenOver.push(source);
    } else if (targets.length > 1) findings.problem(entries[0].construct, `${source} ${ambiguity(targets)}`);
    else {
      findings.problem(
        entries[0].construct,
        `${source} cannot move here: it is of type ${from.type}, the entry is ` +
          `${unique(mains.map((main) => main.type)).join(", ") || "empty"}, and a move cannot change a type. ` +
          "Forget the old object with a `removed` block that has destroy = false, and give this entry its importId.",
      );
    }
  };

  const moveCount = (spec: Spec, { address, keys }: CountMove) => {
    const block = parse(spec, "movedFromCount.address", address);
    if (block?.key !== undefined) {
      findings.problem(spec.construct, `movedFromCount.address "${address}" has an index. Name the whole block.`);
    }
    if (!block || block.key !== undefined) return;
    const entries = entriesByKey(tree, spec);
    const seen = new Set<string>();
    keys.forEach((written, index) => {
      const key = written.normalize("NFC");
      const from = { ...block, key: index };
      const subject = `movedFromCount gives ${formatAddress(from)} the key ${JSON.stringify(key)}`;
      if (!entries.has(key)) {
        const hint = didYouMean(key, entries.keys());
        findings.warning(spec.construct, `${subject}, which is no entry, so that object will be destroyed.${hint}`);
      } else if (seen.has(key)) {
        findings.problem(spec.construct, `${subject}, which index ${keys.indexOf(written)} has too. List it once.`);
      } else moveInto(unique(entries.get(key)!), from);
      seen.add(key);
    });
  };

  const importInto = (spec: Spec, id: string) => {
    const targets = tree.mainsOf(spec).filter((member) => isResource(member.type));
    if (targets.length === 1) targets[0].importId = withRegion(resolve<string>(spec.construct, id), targets[0]);
    else if (targets.length > 1) findings.problem(spec.construct, `importId "${id}" ${ambiguity(targets)}`);
    else findings.problem(spec.construct, `importId "${id}" has no resource to import into. Remove it.`);
  };

  for (const spec of tree.specs) {
    const { movedFromAddress, importId } = spec.entry ?? {};
    const from = movedFromAddress === undefined ? undefined : parse(spec, "movedFromAddress", movedFromAddress);
    if (from) moveInto([spec], from);
    if (importId !== undefined) importInto(spec, importId);
    for (const move of spec.countMoves ?? []) moveCount(spec, move);
  }
}

/** Without `@region`, the AWS provider looks in its own region. An id that ends in a token may have one already. */
function withRegion(id: string, { type, body: { region } }: Member): string {
  const mayHaveOne = /@[a-z]+(-[a-z]+)+-\d+$|\}$/.test(id);
  return type.startsWith("aws_") && typeof region === "string" && !mayHaveOne ? `${id}@${region}` : id;
}

function ambiguity(targets: Member[]): string {
  return (
    `names one object, but could mean any of ${targets.map((member) => where(member.element)).join(", ")}. ` +
    "Return the one that is meant from the callback or pass it to markMain, or give each an entry of its own."
  );
}

/** The entries inside a construct by their keys below it, former keys too. */
function entriesByKey(tree: Tree, scope: Spec): Map<string, Spec[]> {
  const outerKeys = tree.history.pathsOf(scope).at(-1)!.filter(isKeyStep).length;
  const entries = new Map<string, Spec[]>();
  for (const spec of tree.specsIn(scope).filter(({ entry }) => entry)) {
    for (const path of tree.history.pathsOf(spec)) {
      append(entries, flatKey(path.filter(isKeyStep).slice(outerKeys)), spec);
    }
  }
  return entries;
}
