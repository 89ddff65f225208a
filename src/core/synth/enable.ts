import { TerraformElement, TerraformStack } from "cdktf";
import { hookInto } from "../cdktf-internals";
import { shareAcrossStacks } from "../cross-stack";
import { fail } from "../findings";
import { blockName, flatKey, lastStep, pathOf } from "../path";
import { withKey } from "../../terraform/address";
import { typeOf } from "./member";

/** Loaded at synth, to keep the import of the package quick. */
const stages = () => require("./stack") as typeof import("./stack");

const enabled = new WeakSet<TerraformStack>();

/** Makes a stack fold its keyed constructs when it is synthesized. */
export function enableKeys(stack: TerraformStack): void {
  if (enabled.has(stack)) return;
  enabled.add(stack);
  shareAcrossStacks(stack, (address) => stages().formerAddressesIn(stack, address));
  hookInto(stack, {
    logicalId: keyedId,
    keyedContent: () => stages().keyedContent(stack),
    render: (plain, isFullSynth) => stages().synthesize(stack, plain, isFullSynth),
    refuseHcl: () =>
      fail(
        stack,
        "a stack with keyed constructs cannot be written as HCL: cdktf's HCL writer drops `removed` blocks and " +
          "changes quoted text, so the plan could differ. Synthesize JSON, which Terraform reads just as well: " +
          "leave out --hcl and hclOutput.",
      ),
  });
}

/** The id under which cdktf should know an element, if the element folds. */
function keyedId(element: TerraformElement): string | undefined {
  if (!typeOf(element) || !lastStep(element).above) return undefined;
  const path = pathOf(element);
  return withKey(blockName(path), flatKey(path));
}
