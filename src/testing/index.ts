export * from "./keyed-testing";
export * from "./results";
