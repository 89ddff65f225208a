// The words of the question about a look-alike: what is gone, what is new, and the line that would declare the move.
import { IConstruct } from "constructs";
import { blockName, flatKey, isKeyStep, keyOfStep } from "../core/path";
import { entriesAround, lineage, where } from "../core/spec";
import { Tree } from "../core/synth/tree";
import { parseAddress } from "../terraform/address";
import { groupBy, unique } from "../util/collections";
import { Doubt, LookAlike, Removal } from "./look-alikes";
import { Pairing } from "./pairing";
import { isEntryPath, pathText } from "./paths";
import { Question } from "./questions";
import { entryAt, Recorded } from "./resources";

interface Advice {
  /** Where the line goes. */
  readonly construct: IConstruct;
  readonly line: string;
}

const quoted = (text: string) => JSON.stringify(text);

export function lookAlikeQuestion({ removal, lookAlikes }: Doubt, pairing: Pairing): Question {
  const gone = describeRemoval(removal);
  const entry = lookAlikes[0][1].member?.spec;
  if (entry?.resourceChosenBy && !removal.path) {
    const problem =
      `setting or removing ${entry.resourceChosenBy} makes a new resource in place of ${gone}. ` +
      "To keep it, undo that edit.";
    return removalQuestion(removal, entry.parent!.construct, problem);
  }

  const all = lookAlikes.map((lookAlike) => adviceFor(lookAlike, pairing));
  // One line usually moves all of a removal. If not, the next synth asks about the rest.
  const [[{ line }, ...others]] = groupBy(all, (advice) => advice.line).values();
  const places = unique([all[0], ...others].map(({ construct }) => construct));
  const problem =
    places.length === 1
      ? `this is new and looks like ${gone}. Nothing proves them the same or different. If it is a rename, add ${line} here.`
      : `${places.map(where).join(" and ")} are new and look like ${gone}. Nothing proves which it is, if any. ` +
        `If it is a rename, add ${line} to the one that it became.`;
  return removalQuestion(removal, places[0], problem);
}

/** Whatever the doubt, the questions about one removal have one code. */
export function removalQuestion({ id }: Removal, construct: IConstruct, problem: string): Question {
  return { construct, subject: `removal ${id}`, problem, condition: "If it is to be destroyed" };
}

export function describeRemoval({ path, records }: Removal): string {
  const more = records.length > 1 ? ` and ${records.length - 1} more` : "";
  const objects = `${records[0].base}${more}`;
  if (!path) return `${objects}, which is gone and would be destroyed`;
  const name = isEntryPath(path)
    ? `the entry ${quoted(keyOfStep(path.at(-1)!))} of ${quoted(pathText(path.slice(0, -1)))}`
    : `the construct ${quoted(pathText(path))}`;
  return `${name}, which is gone and would be destroyed (${objects})`;
}

function adviceFor([record, resource]: LookAlike, pairing: Pairing): Advice {
  const { tree, now } = pairing;
  const { member, path } = resource;
  const former = pairing.pathNow(record);
  if (!member || !former) return byAddress([record, resource], tree);
  const specs = lineage(member.spec);
  const at = path.findIndex((step, index) => step !== former[index]);
  if (at >= 0 && isKeyStep(path[at]) && isKeyStep(former[at] ?? "")) {
    const entry = entryAt(resource, path.slice(0, at + 1));
    const key = keyOfStep(former[at]);
    if (!entry.parent!.entries!.has(key)) return { construct: entry.construct, line: `movedFrom: [${quoted(key)}]` };
  }

  // The outermost construct for which the line is sure to give this object's block.
  for (const spec of specs.filter(({ entry }) => !entry)) {
    const own = tree.history.pathsOf(spec).at(-1)!;
    const was = former.slice(0, Math.max(0, former.length - (path.length - own.length)));
    if (own.length <= at || was.length === 0 || isEntryPath(was) || now.has(was)) continue;
    const [read] = tree.history.read(spec, pathText(was)).slice(-1);
    const fits =
      blockName([...read, ...path.slice(own.length)]) === blockName(former) && flatKey(read) === flatKey(was);
    if (fits) return { construct: spec.construct, line: `movedFrom: [${quoted(pathText(was))}]` };
  }

  const scope = tree.history.pathsOf(member.spec).at(-1)!;
  if (at < scope.length && at >= 0) return byAddress([record, resource], tree);
  const formerId = former.length > scope.length ? former.at(-1)! : "Default";
  const line = `addFormerId(<the resource ${quoted(member.element.node.id)}>, ${quoted(formerId)})`;
  // That line is for the callback, and so for all entries.
  return {
    construct: (member.spec.entry ? member.spec.parent! : member.spec).construct,
    line: member.spec.entry ? `entry.${line}` : line,
  };
}

/** For a move that no former key or path describes: from or to a plain resource, or between constructs that stay. */
function byAddress([record, { member, construct }]: LookAlike, tree: Tree): Advice {
  const address = quoted(record.address);
  const entry = entriesAround(member?.spec).at(-1);
  const isSole = (members: { type: string }[]) => members.filter(({ type }) => type === record.type).length === 1;
  const fits =
    entry &&
    (tree.mainsOf(entry).includes(member!) ? isSole(tree.mainsOf(entry)) : isSole(tree.membersIn(entry.construct)));
  const line = fits && !entry.entry!.movedFromAddress ? `movedFromAddress: ${address}` : `moveFromId(${address})`;
  return { construct: line.startsWith("moved") ? entry!.construct : construct, line: line + indexHint(record) };
}

/** The lock knows a plain block with `count` or `for_each` only as a whole. */
function indexHint({ path, sketch, identities, address }: Recorded): string {
  return !path && !sketch && !identities && parseAddress(address).key === undefined
    ? ", with the instance's index or key,"
    : "";
}
