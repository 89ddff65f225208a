import { ENTRY_FIELDS, Fields, is, KEYED_FIELDS, required, struct } from "../../core/fields";
import { isToken } from "../../core/tokens";
import { VmDataDisk, VmImageReference, VmNetworkInterface, VmOsDisk, VmPublicIp } from "./parts";
import { LinuxVmEntry, LinuxVmFleetProps, LinuxVmSettings } from "./props";

export const SETTINGS: Fields<LinuxVmSettings> = {
  resourceGroupName: is.string,
  location: is.string,
  subnetId: is.string,
  size: is.string,
  zone: is.string,
  availabilitySetId: is.string,
  adminUsername: is.string,
  adminSshKeys: {
    expected: "a list of strings whose length is known at synth; each may be a token",
    accepts: (value) => is.strings.accepts(value) && !isToken(value),
  },
  adminPassword: is.string,
  sourceImageReference: struct<VmImageReference>({
    publisher: required(is.string),
    offer: required(is.string),
    sku: required(is.string),
    version: is.string,
  }),
  sourceImageId: is.string,
  osDisk: struct<VmOsDisk>({ storageAccountType: is.string, caching: is.string, diskSizeGb: is.number }),
  customData: is.string,
  userData: is.string,
  priority: is.string,
  evictionPolicy: is.string,
  acceleratedNetworkingEnabled: is.booleanOrToken,
};

/** Settings that exclude each other, so that an entry's choice of one puts the fleet's choice aside. */
export const ALTERNATIVES = [
  ["zone", "availabilitySetId"],
  ["sourceImageReference", "sourceImageId"],
] as const;

export const PROPS: Fields<LinuxVmFleetProps> = { ...KEYED_FIELDS, ...SETTINGS, vms: is.map };

export const VM: Fields<LinuxVmEntry> = {
  ...ENTRY_FIELDS,
  ...SETTINGS,
  name: is.string,
  computerName: is.string,
  networkInterface: struct<VmNetworkInterface>({
    name: is.string,
    ipConfigurationName: is.string,
    privateIpAddress: is.string,
  }),
  publicIp: struct<VmPublicIp>({ name: is.string, domainNameLabel: is.string, attached: is.boolean }),
  dataDisks: is.map,
  tags: is.tags,
};

export const DISK: Fields<VmDataDisk> = {
  ...ENTRY_FIELDS,
  sourceResourceId: is.string,
  lun: required(is.number),
  diskSizeGb: required(is.number),
  name: is.string,
  storageAccountType: is.string,
  caching: is.string,
  publicNetworkAccessEnabled: is.booleanOrToken,
  tags: is.tags,
};
