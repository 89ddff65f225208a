import { formatAddress, parseAddress } from "../terraform/address";
import { Findings, Listed, Race, Shift } from "../review/check/findings";
import { Ambiguity } from "../identity/match/matcher";
import { joinLines, Line, line } from "../util/line";
import { Section } from "./page";

export function checkPage({ drift, ambiguous, shifts, races, twins }: Findings): Section[] {
  const driftLine = ({ from, to, basis }: Findings["drift"][number]) => line`${from} is ${to}: ${basisLine(basis)}`;
  const movable = drift.filter((it) => it.movable);
  const movableRaces = races.filter((it) => it.movable);
  return [
    {
      title: "One object at two addresses: destroying one deletes both",
      tone: "danger",
      items: twins.map(
        ({ address, keptAt }) => line`${address} would be destroyed, but it is also ${keptAt}, which stays`,
      ),
      advice: line`Drop the first address with ${"terraform state rm"}, or with a ${"removed"} block that has ${"destroy = false"}.`,
    },
    {
      title: "Key drift: the same object would be destroyed and created again",
      tone: "danger",
      items: movable.map(driftLine),
      advice: line`Add these blocks to the root module. In a keyed construct, add ${"movedFrom"} to the entry instead.`,
      snippet: movedBlocks(movable),
    },
    {
      title: "Key drift onto or from a key that is in use",
      tone: "danger",
      items: drift.filter((it) => !it.movable).map(driftLine),
      advice: line`Terraform moves an object only from an undeclared address to a free one. Move each to a spare key and apply, then move it to its key.`,
    },
    {
      title: "Key drift with several candidates",
      tone: "danger",
      items: ambiguous.map(ambiguityLine),
      advice: line`Write a ${"moved"} block for the right one. If its parent drifts too, move the parent and check again: the plan then tells them apart.`,
    },
    ...shifts.map(shiftSection),
    {
      title: "Race: a create or update takes what another object still holds",
      tone: "warning",
      items: races.map(raceLine),
      advice: joinLines(
        [
          line`Terraform does not order the two, so the apply can fail halfway.`,
          ...(movableRaces.length < races.length ? [line`Free the place in one apply, and take it in the next.`] : []),
          ...(movableRaces.length > 0 ? [line`Each of these blocks makes a pair one ordered replacement.`] : []),
        ],
        " ",
      ),
      snippet: movedBlocks(movableRaces),
    },
  ];
}

/** A basis names arguments, which come from the file. */
export function basisLine(basis: string): Line {
  return basis.split(/([^\s,()]*[^\sA-Za-z,()-][^\s,()]*)/).map((part, index) => (index % 2 ? { code: part } : part));
}

export function ambiguityLine({ address, candidates, candidateCount, basis }: Ambiguity): Line {
  const named = joinLines(
    candidates.map((it) => line`${it}`),
    " or ",
  );
  const more = candidateCount > candidates.length ? line` or ${candidateCount - candidates.length} more` : [];
  return line`${address} could be ${named}${more}${candidateCount === 1 ? line`, as could another object` : []}: ${basisLine(basis)}`;
}

function movedBlocks(moves: readonly { from: string; to: string }[]): Section["snippet"] {
  const spelt = (address: string) => (/\$\$\$\{|%%%\{/.test(address) ? formatAddress(parseAddress(address)) : address);
  const lines = moves.flatMap(({ from, to }) => ["moved {", `  from = ${spelt(from)}`, `  to   = ${spelt(to)}`, "}"]);
  return { language: "hcl", lines };
}

function shiftSection({ block, basis, shifted, lost, surviving }: Shift): Section {
  const object = ({ address, name, id }: Listed) => {
    const labels = [...new Set([name, id])].flatMap((label) => (label === undefined ? [] : [line`${label}`]));
    return labels.length > 0 ? line`${address} (${joinLines(labels)})` : line`${address}`;
  };
  return {
    title: "Index shift: the entries of a list slide, and the objects do not",
    tone: "danger",
    items: [
      ...lost.map((it) => line`${object(it)} would be destroyed, though it is still in the list`),
      ...surviving.map((it) => line`${object(it)} has left the list, but would live on with another entry's settings`),
      ...shifted.map((it) => line`the settings of ${object(it)} go to ${it.to}: ${basisLine(basis)}`),
    ],
    advice: line`Put the list back, and give ${block} keys first: ${"for_each"} with a ${"moved"} block for each index, or a keyed construct with ${"movedFromCount"}. Apply that, then make this edit.`,
  };
}

function raceLine({ from, to, place }: Race): Line {
  const values = joinLines(Object.entries(place).map(([name, text]) => line`${name} ${text ?? line`(sensitive)`}`));
  if (from === to) return line`${to} is replaced with ${"create_before_destroy"}, and keeps ${values}`;
  return line`${to} takes ${values} from ${from}`;
}
