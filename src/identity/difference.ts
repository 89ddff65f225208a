import { hasCode, mapText, referencesIn } from "../terraform/template";
import { unique } from "../util/collections";
import { Identity } from "./table";

/**
 * Whether two objects cannot be the same one. Different text is not enough for that: a variable may hold the other's
 * name, and an object may be reached through another provider configuration.
 */
export function areDifferent(one: readonly Identity[], other: readonly Identity[]): boolean {
  return allDiffer(one, other, (a, b) => differInText(a, b) || (isParent(a) && isParent(b)));
}

/** The same, where a parent's new address is no difference, since that parent may turn out to have moved. */
export function haveDifferentNames(one: readonly Identity[], other: readonly Identity[]): boolean {
  return allDiffer(one, other, differInText);
}

function allDiffer(one: readonly Identity[], other: readonly Identity[], differ: (a: string, b: string) => boolean) {
  const isDifferent = (a: Identity, b: Identity) =>
    unique([...Object.keys(a), ...Object.keys(b)]).some((name) => {
      if (a[name] === b[name] || name === "provider") return false;
      return a[name] === undefined || b[name] === undefined ? name !== "region" : differ(a[name], b[name]);
    });
  return one.length > 0 && other.length > 0 && one.every((a) => other.every((b) => isDifferent(a, b)));
}

/** Two literals, or two templates with other text around the same code. */
function differInText(a: string, b: string): boolean {
  if (!hasCode(a) || !hasCode(b)) return !hasCode(a) && !hasCode(b);
  // The literals in a function call, such as the number in `cidrsubnet`, count as text.
  const [one, other] = [a, b].map((it) =>
    referencesIn(it)
      .map(({ address, attribute }) => address + attribute)
      .join(),
  );
  return one === other || (isParent(a) && isParent(b) && skeleton(a) !== skeleton(b));
}

function skeleton(template: string): string {
  const texts: string[] = [];
  mapText(template, (text) => String(texts.push(text)));
  return texts.join("\0");
}

/** Whether it refers to resources and to nothing else. */
function isParent(value: string): boolean {
  const references = referencesIn(value);
  return references.length > 0 && references.every(({ block }) => !/^(var|local|data|module)\./.test(block));
}
