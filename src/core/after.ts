// Values that make whatever uses them wait. Unlike `dependsOn`, they delay no data source.
import { TerraformLocal, TerraformResource } from "cdktf";
import { IConstruct } from "constructs";
import { toCode } from "../terraform/template";
import { KeyedEntry } from "./entry";
import { KeyedScope } from "./scope";
import { entriesAround, specAbove } from "./spec";
import { code } from "./tokens";

/** A value that is known as early as the given one, but is used only once all resources in some constructs are done. */
export function valueAfter(scope: KeyedScope, id: string, value: string, awaited: () => IConstruct[]): string {
  const existing = scope.node.tryFindChild(id) as TerraformLocal | undefined;
  const expression = code((resolved) => {
    const resources = awaited()
      .flatMap((it) => it.node.findAll())
      .filter(TerraformResource.isTerraformResource);
    const references = resources.flatMap((resource) => {
      const entry = entriesAround(specAbove(resource)).at(-1)?.construct as KeyedEntry | undefined;
      // Every AWS resource has a region, and a few have no id.
      const reference = resource.getStringAttribute("region");
      return entry?.absent ? [] : [toCode(resolved(entry ? entry.orNull(reference) : reference))];
    });
    return `[${[toCode(resolved(value)), ...references.sort()].join(", ")}][0]`;
  });
  return (existing ?? new TerraformLocal(scope, id, expression)).asString;
}

/** A value that is unknown while an object is being created or replaced, and so replaces what is built on it. */
export function unknownUntil(objectId: string, value: string): string {
  return code((resolved) => `[${toCode(resolved(value))}][${toCode(resolved(objectId))} == "" ? 1 : 0]`).toString();
}
