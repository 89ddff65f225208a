// Terraform replaces an imported disk that differs from its arguments, and the new one is empty.
import { Fn, Op, TerraformResource, TerraformResourceLifecycle } from "cdktf";
import { KeyedEntry } from "../../core/entry";
import { code, isKnown, text } from "../../core/tokens";
import { toCode } from "../../terraform/template";
import { azurerm } from "../provider";

const DISK_ID = /^(\/subscriptions\/[^/]+\/resourceGroups\/)([^/]+)(\/providers\/Microsoft\.Compute\/disks\/)([^/]+)$/i;

/** Azure gives a disk's resource group in capitals, and the provider takes group and name from the id as it is given. */
export function inOwnSpelling(
  importId: string | undefined,
  resourceGroupName: string,
  name: string,
): string | undefined {
  const own = (given: string, ours: string) =>
    !isKnown(ours) || given.toLowerCase() === ours.toLowerCase() ? ours : given;
  if (!isKnown(importId)) return importId;
  return importId.replace(
    DISK_ID,
    (_, start, group, middle, disk) => start + own(group, resourceGroupName) + middle + own(disk, name),
  );
}

/** Stops the plan if the disk that is to be imported was made in another way than its entry says. */
export function sameOrigin(entry: KeyedEntry, importId: string, disk: TerraformResource): TerraformResourceLifecycle {
  const { DataAzurermManagedDisk } = azurerm(entry, "data-azurerm-managed-disk");
  const part = (index: number) => Fn.element(Fn.split("/", importId), index);
  const [, , group = part(4), , name = part(8)] = (isKnown(importId) && DISK_ID.exec(importId)) || [];
  const existing = new DataAzurermManagedDisk(entry, "imported", { resourceGroupName: text(group), name: text(name) });
  // Read at synth, so that an override counts.
  const own = (argument: string) =>
    code((resolved) => {
      const [body] = Object.values<Record<string, string>>(disk.toTerraform().resource[disk.terraformResourceType]);
      return toCode(resolved(body[argument] ?? ""));
    });
  const isSame = Op.and(
    Op.eq(existing.createOption, own("create_option")),
    Op.eq(existing.sourceResourceId, own("source_resource_id")),
  );
  const errorMessage =
    `The disk to import was made by "${existing.createOption}" from "${existing.sourceResourceId}", so it would be ` +
    "replaced by a new one. For a copy, give its source as sourceResourceId. For any other, set create_option " +
    "and its source with addOverride.";
  return { precondition: [{ condition: `${isSame}`, errorMessage }] };
}
