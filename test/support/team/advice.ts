import { codesIn } from "../locked";
import { Code, KINDS } from "./code";

/** Edits the code as a message says, and returns the codes of the questions to which the answer is "destroy it". */
export function follow(message: string, code: Code, owners: Map<string, string>): string[] {
  const itemOf = (key) => code.items.find(({ name }) => name === owners.get(key));
  const declare = (it, former) => (it.movedFrom = [...new Set([...(it.movedFrom ?? []), former])]);
  const keysIn = (line) => line.match(/(?<=\[")k\d+/g) ?? [];
  return message.split("\n").flatMap((line) => {
    const [, entry, group] = /looks? like the (?:entry "(\w+)"|construct "(\w+)")/.exec(line) ?? [];
    if (entry && !itemOf(entry)) return [codesIn(line)];
    if (entry) {
      declare(itemOf(entry), entry);
      const [, id] = / of "(\w+)", which/.exec(line)!;
      if (id !== code.groups[itemOf(entry)!.kind].id) declare(code.groups[itemOf(entry)!.kind], id);
    } else if (group) {
      declare(code.groups[KINDS.find((kind) => group.startsWith(kind))!], group);
    } else if (line.includes("cannot move onto")) return [codesIn(line)];
    else if (line.includes("the code no longer says so"))
      for (const key of keysIn(line)) itemOf(key)!.preventDestroy = false;
    else if (line.includes("would destroy what preventDestroy protects")) {
      for (const [, id, key] of line.matchAll(/\.(\w+?)_(?:disk|queue)\["(k\d+)"/g)) {
        const item = itemOf(key);
        if (item && item.key !== key) declare(item, key);
        if (item && code.groups[item.kind].id !== id) declare(code.groups[item.kind], id);
      }
    }
    return [];
  });
}
