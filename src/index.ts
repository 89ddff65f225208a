// Files that hold only types are exported as types, so that importing the package does not load them.
export * from "./core/entry";
export * from "./core/for-each";
export * from "./core/group";
export type { CountMove, EntryOptions, KeyedGroupProps, KeyedProps } from "./core/options";
export * from "./core/rename";
export { KeyedResults } from "./core/results";
export * from "./core/scope";
export * from "./lock/key-lock";
export * from "./files";
export * from "./aws";
export * from "./testing";
export * as azure from "./azure";
