import { cdk, github, javascript, JsonFile, JsonPatch } from "projen";

// A placeholder, since jsii wants one. Put the real address here before the first release.
const repository = "example.org/cdktf-keyed";

const project = new cdk.JsiiProject({
  name: "cdktf-keyed",
  description:
    "CDK for Terraform constructs keyed by name: an edit to one entry changes that entry alone, and a rename destroys nothing.",
  keywords: ["cdktf", "terraform", "for_each", "moved", "aws", "azure"],
  author: "The cdktf-keyed contributors",
  authorAddress: `https://${repository}`,
  authorOrganization: true,
  repositoryUrl: `https://${repository}.git`,
  license: "Apache-2.0",
  copyrightOwner: "The cdktf-keyed contributors",
  copyrightPeriod: "2026",
  defaultReleaseBranch: "main",
  stability: "stable",

  packageManager: javascript.NodePackageManager.NPM,
  minNodeVersion: "20.0.0",
  workflowNodeVersion: "20",
  projenVersion: "~0.104.9",
  projenrcTs: true,
  jsiiVersion: "~5.9.62",
  typescriptVersion: "~5.9.3",
  validateTsconfig: cdk.ValidateTsconfig.STRICT,

  peerDeps: ["cdktf@^0.21.0", "constructs@^10.4.2", "@cdktf/provider-aws@^21.22.1", "@cdktf/provider-azurerm@^14.23.1"],
  bundledDeps: [
    "commander@^14",
    "csv-parse@^6",
    "fastest-levenshtein@^1",
    "fflate@^0.8",
    "iconv-lite@^0.7",
    "ipaddr.js@^2",
    "js-yaml@^5",
    "jsonc-parser@^3",
    "sax@^1",
    "smol-toml@^1",
    "write-file-atomic@^6",
  ],
  devDeps: [
    "@grpc/proto-loader@^0.8",
    "@msgpack/msgpack@^3",
    "@swc/core@^1",
    "@swc/jest@^0.2",
    "@types/sax@^1",
    "@types/write-file-atomic@^4",
    "cdktf-cli@^0.21.0",
    "eslint@^9",
    "fast-check@^4",
    "prettier@^3",
    "tsx@^4",
    "typescript-eslint@^8",
    "yaml@^2",
  ],

  eslint: false,
  sampleCode: false,
  depsUpgrade: false,
  pullRequestTemplate: false,
  githubOptions: { mergify: false, pullRequestLint: false },
  buildWorkflow: false,
  publishToPypi: { distName: "cdktf-keyed", module: "cdktf_keyed" },
  docgen: false,
  prettier: true,
  prettierOptions: { settings: { printWidth: 120 } },
  bin: { "cdktf-keyed": "lib/cli/main.js" },
  tsconfig: { compilerOptions: { types: ["node"], inlineSourceMap: false, inlineSources: false } },
  tsconfigDev: { compilerOptions: { types: ["node", "jest"], noImplicitAny: false } },
  jestOptions: {
    junitReporting: false,
    updateSnapshot: javascript.UpdateSnapshot.NEVER,
    jestConfig: {
      collectCoverage: false,
      testTimeout: 300_000,
      roots: ["<rootDir>/src", "<rootDir>/test", "<rootDir>/examples"],
      // More than two cores can serve, since plan tests often wait for a delete that is slow on purpose.
      maxWorkers: 3,
      // Those are for scripts/test-cdktn.sh.
      testPathIgnorePatterns: ["/node_modules/", "/test/cdktn/"],
      setupFiles: ["<rootDir>/test/support/setup.ts"],
      moduleNameMapper: { "^cdktf-keyed$": "<rootDir>/src", "^cdktf-keyed/azure$": "<rootDir>/src/azure" },
    },
  },
  gitignore: ["cdktf.out/", "terraform.*.tfstate*", "__pycache__/"],
});

project.package.addField("peerDependenciesMeta", {
  "@cdktf/provider-aws": { optional: true },
  "@cdktf/provider-azurerm": { optional: true },
});
project.package.addField("files", ["lib", ".jsii"]);
project.package.addField("exports", {
  ".": "./lib/index.js",
  "./azure": "./lib/azure/index.js",
  "./package.json": "./package.json",
  "./.jsii": "./.jsii",
});
// Lets `cdktf-keyed/azure` type-check under the "node10" resolution of cdktf's own project template.
project.package.addField("typesVersions", { "*": { azure: ["lib/azure/index.d.ts"] } });

const compile = "jsii --fail-on-warnings && node scripts/unlink-providers.js && node scripts/lazy-azure.js";
project.compileTask.reset(compile);
project.compileTask.prependExec("rm -rf lib");
project.package.file.addOverride("jest.testMatch", ["<rootDir>/@(test|examples)/**/*.test.ts"]);
// ts-jest loads the TypeScript compiler in every worker. The types are checked by `typecheck`, so swc only strips them.
project.deps.removeDependency("ts-jest");
project.package.file.patch(
  JsonPatch.add("/jest/transform", { "\\.ts$": ["@swc/jest", { jsc: { target: "es2022" }, sourceMaps: true }] }),
);
// Tests make much short-lived garbage, and a larger young heap saves an eighth of their time.
const jestEnv = { NODE_OPTIONS: "--max-semi-space-size=64" };
project.testTask.reset("jest --ci", { receiveArgs: true, env: jestEnv });
for (const unused of ["clobber", "eject", "watch", "test:watch"]) project.removeTask(unused);

// These run before projen is installed, so they are plain scripts and not tasks.
project.setScript("prepare", compile);
project.setScript("prestart", "node scripts/install.js");
project.setScript("pretest", "node scripts/install.js && node scripts/terraform.js");
project.setScript("pretest:quick", "node scripts/install.js");
project.setScript("start", "node scripts/start.js");

project.addTask("test:quick", {
  exec: "jest --ci --testPathIgnorePatterns=/test/plan/ --testPathIgnorePatterns=/test/cdktn/",
  receiveArgs: true,
  env: jestEnv,
});
project.addTask("test:versions", { exec: "bash scripts/test-versions.sh" });
project.addTask("release-fixtures", { exec: "tsx scripts/release-fixtures.ts", receiveArgs: true });

project.addTask("lint", {
  steps: [{ exec: "eslint --max-warnings 0 ." }, { exec: 'prettier --check "**/*.{ts,js,mjs}"' }],
});
project.addTask("typecheck", {
  steps: [{ exec: "tsc --noEmit" }, { exec: "tsc -p examples" }, { exec: "tsc -p bench --noEmit" }],
});

project.addTask("bench", {
  steps: [{ spawn: "compile" }, { exec: "tsc -p bench" }, { exec: "tsx bench/run.ts", receiveArgs: true }],
});
project.addTask("baseline", {
  steps: [
    { spawn: "compile" },
    { spawn: "compat" },
    { exec: "tsx --tsconfig examples/tsconfig.json scripts/baseline.ts" },
  ],
});
project.addTask("docgen", { exec: "tsx scripts/api-reference.ts" });
project.addTask("checkov", { exec: "tsx --tsconfig examples/tsconfig.json scripts/checkov.ts" });
project.addTask("test:cdktn", { exec: "bash scripts/test-cdktn.sh" });
project.addTask("test:packages", { exec: "bash scripts/test-packages.sh" });
project.tasks.tryFind("compat")!.reset("jsii-diff baseline/api . --keys --error-on=all");

// Java is generated and checked, but not published.
project.package.file.addOverride("jsii.targets.java", {
  package: "org.example.cdktfkeyed",
  maven: { groupId: "org.example", artifactId: "cdktf-keyed" },
});

// The same release publishes cdktn-keyed, which is built from the same source.
project.packageTask.spawn(project.addTask("package:cdktn", { exec: "bash scripts/package-cdktn.sh" }));
project.release!.addJobs({
  release_cdktn: {
    name: "Publish cdktn-keyed",
    needs: ["release"],
    if: "needs.release.outputs.tag_exists != 'true' && needs.release.outputs.latest_commit == github.sha",
    runsOn: ["ubuntu-latest"],
    permissions: {},
    env: { PUBLIB_DRYRUN: "${{ inputs.dry_run }}" },
    steps: [
      github.WorkflowSteps.downloadArtifact({
        with: { artifactIds: ["${{ needs.release.outputs.artifact_id }}"], path: "dist" },
      }),
      { run: "npx -p publib@latest publib-npm dist/cdktn/js", env: { NPM_TOKEN: "${{ secrets.NPM_TOKEN }}" } },
      {
        run: "npx -p publib@latest publib-pypi dist/cdktn/python",
        env: { TWINE_USERNAME: "${{ secrets.TWINE_USERNAME }}", TWINE_PASSWORD: "${{ secrets.TWINE_PASSWORD }}" },
      },
    ],
  },
});

// The publishing tool knows its default registry.
project.github!.tryFindWorkflow("release")!.file!.patch(JsonPatch.remove("/jobs/release_npm/steps/9/env/NPM_REGISTRY"));

new JsonFile(project, "bench/tsconfig.json", {
  obj: {
    extends: "../tsconfig.json",
    compilerOptions: { rootDir: "..", outDir: "../.cache/bench", declaration: false },
    include: ["*.ts", "../package.json"],
    exclude: ["run.ts"],
  },
});

new JsonFile(project, "cdktf.json", {
  obj: {
    language: "typescript",
    app: "npx tsx --tsconfig examples/tsconfig.json examples/network/main.ts",
    projectId: "cdktf-keyed-example",
    sendCrashReports: "false",
  },
});

new JsonFile(project, "examples/tsconfig.json", {
  obj: {
    extends: "../tsconfig.json",
    compilerOptions: {
      rootDir: "..",
      noEmit: true,
      types: ["node", "jest"],
      paths: { "cdktf-keyed": ["../src/index.ts"], "cdktf-keyed/azure": ["../src/azure/index.ts"] },
    },
    include: ["**/*.ts", "../src/**/*.ts"],
  },
});

// Snapshots and fixtures are compared byte for byte.
project.gitattributes.addAttributes("/test/fixtures/**", "-text");

project.gitignore.include("/baseline/api/.jsii");

project.synth();
