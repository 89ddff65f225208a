import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as keyed from "../../src";
import { tempPath } from "../support/folders";
import { synth } from "../support/synth";
import { describeTerraform, workspace } from "../support/terraform";

describeTerraform("the README", () => {
  test("shows the plan that its first example has", async () => {
    const readme = readFileSync(join(__dirname, "../../README.md"), "utf8");
    const [code, shown] = [...readme.matchAll(/^```\w+\r?\n(.*?)^```/gms)].map((match) => match[1]);
    const lock = JSON.stringify({ path: tempPath("keys.lock"), frozen: false });
    const after = code.replace(/^import (.*) from .*/, "const $1 = keyed;").replace('"keys"', `"keys", ${lock}`);
    const before = after.replace(/.*\/\/ new/, "").replace("https:", "web:");
    const configOf = (source) => synth((stack) => new Function("keyed", "stack", source)(keyed, stack));

    const ws = await workspace();
    await ws.apply(configOf(before));
    await ws.plan(configOf(after));
    const lines = (await ws.run("plan")).split("\n").map((line) => line.trim());
    expect(lines.filter((line) => /^(# aws|# terraform_data.* created|Plan:)/.test(line))).toEqual(
      shown.trim().split(/\r?\n/),
    );
  });
});
