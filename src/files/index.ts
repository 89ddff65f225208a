export * from "./data-file";
export * from "./options";
