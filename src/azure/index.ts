export * from "./fleet/linux-vm-fleet";
export * from "./fleet/parts";
export * from "./fleet/props";
export * from "./nsg/nsg-rule-set";
export * from "./nsg/props";
export * from "./resource-groups";
export * from "./storage/props";
export * from "./storage/storage-accounts";
