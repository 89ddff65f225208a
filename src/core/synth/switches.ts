import { blocksIn } from "../../terraform/json";
import { resolve } from "../cdktf-internals";
import { Findings } from "../findings";
import { isToken } from "../tokens";
import { MembersByAddress, referencesOf } from "./references";
import { Surroundings } from "./surroundings";
import { Tree } from "./tree";

/** Terraform refuses a `for_each` whose keys are sensitive or unknown, and its error names the block but no entry. */
export function checkSwitches(tree: Tree, rest: Surroundings, members: MembersByAddress, findings: Findings): void {
  const switched = tree.specs.filter(({ entry }) => isToken(entry?.enabled));
  if (switched.length === 0) return;
  const variables = blocksIn(rest.config.variable)[0] ?? {};
  const locals = blocksIn(rest.config.locals)[0] ?? {};

  for (const { construct, entry } of switched) {
    const texts = new Set([JSON.stringify(resolve(construct, entry!.enabled))]);
    for (const text of texts) {
      for (const { block, address, attribute } of referencesOf(JSON.parse(text))) {
        const [kind, name] = block.split(".");
        if (kind === "local") texts.add(JSON.stringify(locals[name] ?? null));
        const isUnmasked = [...texts].some((it) => /\b(non|is)sensitive\(/.test(it));
        if (kind === "var" && blocksIn(variables[name])[0]?.sensitive && !isUnmasked) {
          findings.problem(
            construct,
            `enabled reads the sensitive variable "${name}", and whether an entry exists cannot be kept secret. ` +
              "Wrap the value in Fn.nonsensitive.",
          );
        }
        const isOfResource = kind !== "module" && kind !== "data";
        const body = isOfResource && (members.get(address)?.body ?? rest.byBlock.get(block));
        if (body && attribute !== "" && body[attribute.slice(1)] === undefined) {
          findings.warning(
            construct,
            `enabled reads ${address}${attribute}, which is unknown until that exists. Until then, the plan fails ` +
              "for every entry of this construct. Decide by a variable or a data source instead.",
          );
        }
      }
    }
  }
}
