import { disks } from "../support/entries";
import { synth } from "../support/synth";
import { describeTerraform, workspace } from "../support/terraform";

describeTerraform("forget, which needs Terraform 1.7", () => {
  // `npm run test:versions` runs this on both sides of that line.
  test("plans, or says that this Terraform is too old", async () => {
    const ws = await workspace();
    const minor = Number(JSON.parse(await ws.run("version", "-json")).terraform_version.split(".")[1]);
    ws.configure(synth((stack) => disks(stack, { a: { forget: true } })));
    // `init` checks the version before the syntax, and cdktf runs it before every plan.
    const outcome = await ws
      .run("init")
      .then(() => ws.plan())
      .then(
        () => "planned",
        ({ message }) => message,
      );
    expect(outcome).toMatch(minor < 7 ? /Unsupported Terraform Core version/ : /^planned$/);
  });
});
