import { KeyedProps } from "../../core/options";
import { code, isKnown, text } from "../../core/tokens";
import { quote } from "../../terraform/address";
import { toCode } from "../../terraform/template";
import { RuleFileOptions } from "../options";
import { FileProblems } from "../problems";

/**
 * The props of a `fromFile` that are for the construct.
 *
 * Imported rules must stay with their own parent. Under another, Terraform would replace them, and so revoke them where
 * they are. If the parent's id is a token, the plan checks it.
 */
export function constructProps<P extends KeyedProps & RuleFileOptions>(
  path: string,
  ownerId: string | undefined,
  given: P,
  field: keyof P & string,
) {
  const { format: _format, encoding: _encoding, select: _select, importIds, ...props } = { ...given };
  if (!importIds || ownerId === undefined) return props;
  const parentId = given[field] as string | undefined;
  const errorMessage = `its rules are imported from ${ownerId}, and under another parent they would be revoked there. Give that id as ${field}, or import nothing.`;
  if (parentId === undefined || (isKnown(parentId) && parentId.toLowerCase() !== ownerId.toLowerCase())) {
    new FileProblems(path).stop(undefined, errorMessage);
  }
  if (isKnown(parentId)) return props;
  const condition = code(
    (resolved) => `lower(${toCode(resolved(parentId))}) == ${quote(ownerId.toLowerCase())}`,
  ).toString();
  const precondition = [
    ...(given.lifecycle?.precondition ?? []),
    { condition, errorMessage: text(`The file says that ${errorMessage}`) },
  ];
  return { ...props, lifecycle: { ...given.lifecycle, precondition } };
}
