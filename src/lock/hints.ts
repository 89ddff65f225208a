import { Findings } from "../core/findings";
import { flatKey, isKeyStep, keyOfStep, Path, pathOf } from "../core/path";
import { lineage } from "../core/spec";
import { looseForm } from "../util/spelling";
import { argumentsOf, Member } from "../core/synth/member";
import { Tree } from "../core/synth/tree";
import { canonical } from "../terraform/json";
import { shortDigest } from "../util/digest";
import { Pairing } from "./pairing";
import { Known } from "./past";

/** Arguments that often hold the key itself, or a secret. */
const UNSKETCHED = /^(tags|tags_all|description)$|password|secret|token|credential|private|(^|_)(key|data|value)s?$/i;

/** Enough to notice equal arguments, and too short to give any of them away. */
export function sketchOf(member: Member): string {
  const kept = JSON.stringify(argumentsOf(member), (name, value) => (UNSKETCHED.test(name) ? undefined : value));
  const text = canonical(JSON.parse(kept)).replace(/\[\\".*?\\"\]/g, "");
  return shortDigest(text, 4);
}

/** The gone object that each fresh member may be, though nothing proves it. */
export function findLookAlikes(pairing: Pairing, tree: Tree): Map<Member, Known> {
  const cluesOf = (type: string, path: Path, sketch: string | undefined) => {
    const keyed = (form: (key: string) => string) => path.map((step) => (isKeyStep(step) ? form(step) : `/${step}`));
    const key = flatKey(path);
    return [
      ["respelt", type, keyed(looseForm)],
      ...(key === undefined ? [] : [["rehoused", type, key, path.at(-1)]]),
      ...(sketch === undefined
        ? []
        : [
            ["rekeyed", type, keyed(() => ""), sketch],
            ["renamed", type, key, sketch],
          ]),
    ].map((clue) => JSON.stringify(clue));
  };
  const gone = new Map<string, Known>();
  for (const known of pairing.gone)
    for (const clue of cluesOf(known.type, known.path, known.sketch)) gone.set(clue, known);

  const lookAlikes = new Map<Member, Known>();
  if (gone.size === 0) return lookAlikes;
  for (const member of pairing.fresh) {
    // A helper resource is alike in every entry, so its arguments say nothing.
    const isMain = !member.spec.entry || tree.mainsOf(member.spec).includes(member);
    const sketch = isMain && pairing.identitiesNow(member).length === 0 ? sketchOf(member) : undefined;
    const clue = cluesOf(member.type, member.path, sketch).find((candidate) => gone.has(candidate));
    if (clue) lookAlikes.set(member, gone.get(clue)!);
  }
  return lookAlikes;
}

/** Warns at the outermost construct that differs, with the line that would declare the move. */
export function warnOfLookAlike(member: Member, known: Known, dismissal: string, findings: Findings): void {
  const at = member.path.findIndex((step, index) => step !== known.path[index]);
  const owner = lineage(member.spec).find(({ construct }) => pathOf(construct).length > at);
  let subject = known.address;
  let line = `movedFromAddress: ${JSON.stringify(known.address)}`;
  if (owner?.entry && isKeyStep(known.path[at] ?? "")) {
    subject = `the entry ${JSON.stringify(keyOfStep(known.path[at]))}`;
    line = `movedFrom: [${JSON.stringify(keyOfStep(known.path[at]))}]`;
  } else if (owner && !owner.entry) {
    const below = member.path.length - pathOf(owner.construct).length;
    const steps = known.path.slice(0, known.path.length - below);
    const former = JSON.stringify(steps.map((step) => (isKeyStep(step) ? keyOfStep(step) : step)).join("/"));
    [subject, line] = [`the construct ${former}`, `movedFrom: [${former}]`];
  }
  findings.warning(
    (owner ?? member.spec).construct,
    `this is new and looks like ${subject}, which is gone and will be destroyed. Nothing proves them the same. ` +
      `If it is a rename, add ${line} here. If not, ${dismissal}.`,
  );
}
