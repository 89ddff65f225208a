import { numberProblems, Problem } from "../../core/problems";
import { isKnown, isToken } from "../../core/tokens";
import { tryParseCidr } from "../../net/cidr";
import { entryNameProblems, nameOf, nameProblems, NAMES } from "../names";
import { placementProblems } from "../placement";
import { choiceProblems, conflictProblems, missingProblems, problemIf } from "../problems";
import { ALTERNATIVES } from "./fields";
import { VmDataDisk } from "./parts";
import { LinuxVmEntry } from "./props";
import { sshKeyProblem } from "./ssh-keys";

const CACHING = ["None", "ReadOnly", "ReadWrite"];
const OS_DISK_TYPES = ["Standard_LRS", "StandardSSD_LRS", "StandardSSD_ZRS", "Premium_LRS", "Premium_ZRS"];
const BARRED_USERNAMES = new Set(
  `1 123 a actuser adm admin admin1 admin2 administrator aspnet backup console david guest john owner root server sql
  support support_388945a0 sys test test1 test2 test3 user user1 user2 user3 user4 user5`.split(/\s+/),
);

/** All that Azure would refuse in a VM that has the fleet's settings filled in. */
export function vmProblems(key: string, vm: LinuxVmEntry): Problem[] {
  const { osDisk = {}, zone } = vm;
  const name = nameOf(key, vm);
  // One bad name is one problem, not two.
  const defaultComputerName = NAMES.vm.pattern.test(name) ? name : undefined;
  return [
    ...entryNameProblems(NAMES.vm, key, vm),
    ...nameProblems(NAMES.computer, "computerName", vm.computerName, defaultComputerName),
    ...missingProblems(vm, ["resourceGroupName", "location", "subnetId", "size"]),
    ...placementProblems(vm),
    ...ALTERNATIVES.flatMap((fields) => conflictProblems(vm, fields)),
    ...problemIf(
      isKnown(zone) && !/^[1-9]$/.test(zone),
      "zone",
      `zone cannot be ${JSON.stringify(zone)}. Give the number of a zone, such as "1".`,
    ),
    ...loginProblems(vm),
    ...spotProblems(vm),
    ...networkProblems(vm),
    ...(["customData", "userData"] as const).flatMap((field) => base64Problems(field, vm[field])),
    ...choiceProblems("osDisk.storageAccountType", osDisk.storageAccountType, OS_DISK_TYPES),
    ...choiceProblems("osDisk.caching", osDisk.caching, CACHING),
    ...numberProblems("osDisk.diskSizeGb", osDisk.diskSizeGb, 1, 4095),
  ];
}

export function dataDiskProblems({ lun, diskSizeGb, storageAccountType, caching }: VmDataDisk): Problem[] {
  return [
    ...numberProblems("lun", lun, 0, 63),
    ...numberProblems("diskSizeGb", diskSizeGb, 1, 65536),
    ...choiceProblems("storageAccountType", storageAccountType, [...OS_DISK_TYPES, "PremiumV2_LRS"]),
    ...choiceProblems("caching", caching, CACHING),
    ...problemIf(
      storageAccountType === "PremiumV2_LRS" && isKnown(caching) && caching !== "None",
      "caching",
      'a "PremiumV2_LRS" disk has no cache. Remove caching.',
    ),
  ];
}

function loginProblems({ adminUsername: user, adminSshKeys = [], adminPassword }: LinuxVmEntry): Problem[] {
  return [
    ...problemIf(
      isKnown(user) && (BARRED_USERNAMES.has(user) || !/^\S{1,64}$/.test(user)),
      "adminUsername",
      `adminUsername cannot be ${JSON.stringify(user)}. Azure takes 1 to 64 characters, and bars common names ` +
        'such as "admin" and "root". Leave it out to get "azureuser".',
    ),
    ...problemIf(
      adminSshKeys.length === 0 && !adminPassword,
      "adminSshKeys",
      "nobody could log in, which Azure refuses. Give adminSshKeys, or adminPassword.",
    ),
    ...adminSshKeys.flatMap((key, index) => {
      const reason = isToken(key) ? undefined : sshKeyProblem(key);
      return problemIf(reason, "adminSshKeys", `adminSshKeys[${index}] ${reason}`);
    }),
  ];
}

function spotProblems({ priority = "Regular", evictionPolicy }: LinuxVmEntry): Problem[] {
  return [
    ...choiceProblems("priority", priority, ["Regular", "Spot"]),
    ...choiceProblems("evictionPolicy", evictionPolicy, ["Deallocate", "Delete"]),
    ...problemIf(
      priority === "Spot" && evictionPolicy === undefined,
      "priority",
      'a "Spot" VM needs an evictionPolicy. Give "Deallocate" to keep an evicted VM, or "Delete".',
    ),
    ...problemIf(
      priority === "Regular" && isKnown(evictionPolicy),
      "evictionPolicy",
      'evictionPolicy is for "Spot" VMs alone. Remove it, or set priority: "Spot".',
    ),
  ];
}

function networkProblems({ networkInterface = {}, publicIp = {} }: LinuxVmEntry): Problem[] {
  const { privateIpAddress: address } = networkInterface;
  return [
    ...nameProblems(NAMES.networkInterface, "networkInterface.name", networkInterface.name),
    ...nameProblems(
      NAMES.ipConfiguration,
      "networkInterface.ipConfigurationName",
      networkInterface.ipConfigurationName,
    ),
    ...problemIf(
      isKnown(address) && tryParseCidr(`${address}/32`)?.family !== 4,
      "networkInterface.privateIpAddress",
      `networkInterface.privateIpAddress cannot be ${JSON.stringify(address)}. Give one IPv4 address, such as "10.0.1.4".`,
    ),
    ...nameProblems(NAMES.publicIp, "publicIp.name", publicIp.name),
    ...nameProblems(NAMES.domainLabel, "publicIp.domainNameLabel", publicIp.domainNameLabel),
  ];
}

/** The value is not quoted, since a start-up script may hold secrets. */
function base64Problems(field: string, value: string | undefined): Problem[] {
  if (!isKnown(value)) return [];
  const joined = value.replace(/[\r\n]/g, "");
  return problemIf(
    joined.length % 4 !== 0 || !/^[A-Za-z\d+/]+={0,2}$/.test(joined),
    field,
    `${field} is not base64. Encode it, as with Buffer.from(script).toString("base64").`,
  );
}
