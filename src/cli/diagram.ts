import { Command } from "commander";
import { SOURCE, varFlag } from "./flags";
import { Invocation } from "./terminal";

export function addDiagram(program: Command, invocation: Invocation): void {
  program
    .command("diagram")
    .summary("draw the networks as Mermaid")
    .description("Print a Mermaid flowchart of regions, VPCs and virtual networks, tiers, gateways and peerings.")
    .argument("<stack>", SOURCE)
    .addOption(varFlag())
    .addHelpText(
      "after",
      `
Example:
  cdktf-keyed diagram cdktf.out/stacks/prod/cdk.tf.json > network.mmd

Exit codes: 0 drawn, 2 bad input.`,
    )
    .action((path: string, options: { var?: string[] }) => {
      const { diagram } = require("../review/diagram") as typeof import("../review/diagram");
      const { Network } = require("../review/network/network") as typeof import("../review/network/network");
      const { readSources } = require("./sources") as typeof import("./sources");
      const chart = diagram(new Network(readSources([path], options.var, invocation)[0]));
      if (!chart)
        throw new Error(`${path}: it has no VPC, subnet or virtual network. If a module makes them, give the state.`);
      invocation.out(chart);
    });
}
