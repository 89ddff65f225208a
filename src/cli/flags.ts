import { Option } from "commander";

export type Format = "text" | "markdown" | "json";

export const formatFlag = (): Option =>
  new Option("--format <format>", "how to print").choices(["text", "markdown", "json"]).default("text");

export const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export const varFlag = (): Option =>
  new Option("--var <name=value>", "a variable's value; TF_VAR_ is read too").argParser(repeatable);

export const SOURCE = "a cdk.tf.json or a state, or - for standard input";
