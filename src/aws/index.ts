export * from "./nacl/nacl-rule-set";
export * from "./nacl/props";
export * from "./security-group/props";
export * from "./security-group/security-group-rules";
