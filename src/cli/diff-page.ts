import { Diff } from "../review/diff";
import { rangesLine } from "../review/network/rules";
import { TrafficChange } from "../review/diff/traffic-changes";
import { joinLines, Line, line } from "../util/line";
import { Section } from "./page";

export function diffPage(diff: Diff): Section[] {
  const { opened, closed, replaced, possiblyReplaced } = diff;
  const plainly = (addresses: string[]) => addresses.map((address) => line`${address}`);
  const withArguments = (edits: [string, string[]][]) =>
    edits.map(([address, names]) => line`${address}: ${joinLines(plainly(names))}`);
  const isReplaced = (address: string) => Object.hasOwn(replaced, address) || Object.hasOwn(possiblyReplaced, address);
  const removed = new Set(diff.removed);
  const switched = diff.atRisk.filter((address) => !removed.has(address) && !isReplaced(address));
  const sections: Section[] = [
    { title: "Added", tone: "good", items: plainly(diff.added) },
    { title: "Imported", tone: "good", items: plainly(diff.imported) },
    { title: "Moved", tone: "good", items: Object.entries(diff.moved).map(([from, to]) => line`${from} -> ${to}`) },
    {
      title: "Changed in place",
      tone: "plain",
      items: withArguments(Object.entries(diff.changed).filter(([address]) => !isReplaced(address))),
    },
    { title: "Forgotten", tone: "plain", items: plainly(diff.forgotten) },
    { title: "Replaced", tone: "danger", items: withArguments(Object.entries(replaced)) },
    { title: "Perhaps replaced", tone: "warning", items: withArguments(Object.entries(possiblyReplaced)) },
    { title: "Destroyed", tone: "danger", items: plainly(diff.removed) },
    {
      title: "Perhaps destroyed",
      tone: "warning",
      items: switched.map((address) => line`${address}, unless ${diff.undecided[address]}`),
    },
    {
      title: "Opened to the internet",
      tone: "danger",
      items: opened.filter((it) => it.internet).map((it) => trafficLine(it, true)),
    },
    { title: "Opened", tone: "warning", items: opened.filter((it) => !it.internet).map((it) => trafficLine(it, true)) },
    { title: "Closed", tone: "plain", items: closed.map((it) => trafficLine(it, false)) },
  ];
  return sections.map((section) => ({ ...section, title: `${section.title} (${section.items.length})` }));
}

function trafficLine(change: TrafficChange, isOpened: boolean): Line {
  const { address, direction, traffic, via, localAddresses, sourcePorts, ruleBefore, ruleAfter, dependsOn, within } =
    change;
  const [far, near] = direction === "ingress" ? ["from", "to"] : ["to", "from"];
  const peers = rangesLine(change.peers, change.except);
  const [rule, rival] = isOpened ? [ruleAfter!, ruleBefore] : [ruleBefore!, ruleAfter];
  return joinLines(
    [
      via ? line`${address}: to ${peers} by way of ${via}` : line`${address}: ${[traffic]} ${[far]} ${peers}`,
      localAddresses && line`${[near]} ${rangesLine(localAddresses, [])}`,
      sourcePorts && line`from port ${[sourcePorts.join(", ")]}`,
      within && line`as far as that is in ${within}`,
      dependsOn && line`depending on ${dependsOn}`,
      via ? undefined : isOpened ? line`by ${rule}` : rival ? undefined : line`which ${rule} allowed`,
      rival && !via ? (isOpened ? line`which ${rival} denied` : line`now denied by ${rival}`) : undefined,
    ].filter((part): part is Line => !!part),
  );
}
