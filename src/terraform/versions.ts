import { blocksIn, isObject, JsonObject } from "./json";
import { hasCode } from "./template";

/** The first Terraform that has all that some of our JSON uses. */
function leastVersion({ removed, import: imports }: JsonObject): string {
  const all = blocksIn(imports);
  if (removed || all.some((it) => it.for_each)) return "1.7";
  if (all.some(({ id }) => hasCode(String(id)))) return "1.6";
  return all.length > 0 ? "1.5" : "1.4";
}

/** Makes an older Terraform say that it is too old, where it would report a syntax error. A stack's own limit stays. */
export function requireVersionFor(ours: JsonObject, stack: JsonObject): void {
  const settings = isObject(stack.terraform) ? stack.terraform : (stack.terraform = {});
  settings.required_version = [settings.required_version, `>= ${leastVersion(ours)}`].filter(Boolean).join(", ");
}
