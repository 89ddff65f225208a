import * as fs from "node:fs";
import * as path from "node:path";
import { scanConfig, typesIn } from "./config-scan";
import { type Plan, STATE_CHECK, summarizePlan } from "./plan";
import { scratchFolder } from "./scratch";
import { Cloud } from "./stand-in/cloud";
import { type StandIn, startStandIn } from "./stand-in/server";
import type { Values } from "./stand-in/values";
import { instancesIn } from "./state-file";
import { installed, MISSING, runTerraform } from "./terraform-cli";

/** A synthesized stack, as JSON text or parsed. */
export type Config = string | object;

export interface WorkspaceOptions {
  /** Delays the deletion of whatever can collide, so that a create which is not ordered after it fails. */
  readonly slowDeletes?: boolean;
  /** The cloud of another workspace, to share it. */
  readonly cloud?: Cloud;
}

export interface RunOptions {
  readonly vars?: Record<string, unknown>;
  /** More arguments for `terraform plan`, such as `-target`. */
  readonly args?: string[];
  /** Whether to fill in `Plan.json`, which takes one more run of Terraform. */
  readonly json?: boolean;
}

/** Holds the harness's own files, out of the way of the configuration. */
const PRIVATE = ".harness";
const PLAN_FILE = `${PRIVATE}/plan`;
const VARS_FILE = `${PRIVATE}/vars.tfvars.json`;
const CLI_CONFIG_FILE = `${PRIVATE}/empty.tfrc`;
const PLUGIN_DIR = `${PRIVATE}/no-plugins`;

/** A temporary folder in which real Terraform runs against the stand-in providers. */
export class Workspace {
  static async open({ cloud = new Cloud(), slowDeletes }: WorkspaceOptions = {}): Promise<Workspace> {
    if (!installed) throw new Error(MISSING);
    const dir = scratchFolder();
    fs.mkdirSync(path.join(dir, PLUGIN_DIR), { recursive: true });
    const types = new Set<string>();
    return new Workspace(dir, cloud, types, await startStandIn(path.join(dir, PRIVATE), { cloud, types, slowDeletes }));
  }

  readonly statePath: string;
  private readonly closing = new AbortController();
  private initializedFor = "";
  private lastVars: RunOptions["vars"];

  private constructor(
    readonly dir: string,
    readonly cloud: Cloud,
    private readonly servedTypes: Set<string>,
    private readonly standIn: StandIn,
  ) {
    this.statePath = path.join(dir, "terraform.tfstate");
    this.write(CLI_CONFIG_FILE, "");
  }

  write(relativePath: string, text: string): void {
    const file = path.join(this.dir, relativePath);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }

  /** Writes a stack less its backend, so that the state stays in this folder and no `init` is needed. */
  configure(config: Config): void {
    const { terraform, ...rest } = typeof config === "string" ? JSON.parse(config) : config;
    const { backend: _backend, ...settings } = terraform ?? {};
    this.write("cdk.tf.json", JSON.stringify({ ...rest, terraform: settings }, null, 2));
  }

  /** Starts from a stored state, with its objects in the cloud. */
  restore(stateText: string): void {
    fs.writeFileSync(this.statePath, stateText);
    for (const { mode, type, instances } of JSON.parse(stateText).resources) {
      if (mode !== "managed" || type === "terraform_data") continue;
      for (const { attributes } of instances) this.cloud.store(type, attributes);
    }
  }

  /** Without `config`, plans what the folder already holds. */
  async plan(config?: Config, options: RunOptions = {}): Promise<Plan> {
    if (!options.json) return this.planWith(["plan"], config, options);
    const plan = await this.planWith(["plan", `-out=${PLAN_FILE}`], config, options);
    return { ...plan, json: JSON.parse(await this.terraform("show", "-json", PLAN_FILE)) };
  }

  /** Plans, applies exactly that plan, and returns it. */
  async apply(config?: Config, options: RunOptions = {}): Promise<Plan> {
    // Starting Terraform costs more than a small plan, so one command does both where it can.
    if (!options.json) return this.planWith(["apply", "-auto-approve"], config, options);
    const plan = await this.plan(config, options);
    await this.terraform("apply", "-json", PLAN_FILE);
    return plan;
  }

  /** Uses the variables of the last plan unless given others. */
  destroy({ vars = this.lastVars, args = [] }: RunOptions = {}): Promise<Plan> {
    // eslint-disable-next-line prefer-spread -- this is not Function.prototype.apply
    return this.apply(undefined, { vars, args: ["-destroy", ...args] });
  }

  async outputs(): Promise<Values> {
    const { outputs = {} } = JSON.parse(this.stateText());
    return Object.fromEntries(Object.entries<any>(outputs).map(([name, { value }]) => [name, value]));
  }

  /** The attributes of every instance that `terraform state list` would name, less those of the state check. */
  async state(): Promise<Record<string, Values>> {
    return Object.fromEntries(instancesIn(this.stateText()).filter(([address]) => !STATE_CHECK.test(address)));
  }

  /** Runs any Terraform command, after `init` if that is due, and returns its standard output. */
  async run(...args: string[]): Promise<string> {
    const { types, moduleCalls } = scanConfig(this.dir);
    for (const type of [...types, ...typesIn(this.stateText()), ...typesIn(args.join(" "))]) this.servedTypes.add(type);

    const modules = moduleCalls.join("\n");
    if (modules !== this.initializedFor) {
      await this.terraform("init");
      this.initializedFor = modules;
    }
    return this.terraform(...args);
  }

  /** Stops any running command and the providers, and deletes the folder. */
  async close(): Promise<void> {
    if (this.closing.signal.aborted) return;
    this.closing.abort();
    await this.standIn.close();
    fs.rmSync(this.dir, { recursive: true, force: true });
  }

  private async planWith(
    command: string[],
    config: Config | undefined,
    { vars, args = [] }: RunOptions,
  ): Promise<Plan> {
    if (config !== undefined) this.configure(config);
    this.lastVars = vars;
    this.write(VARS_FILE, JSON.stringify(vars ?? {}));
    return summarizePlan(await this.run(...command, "-json", "-lock=false", `-var-file=${VARS_FILE}`, ...args));
  }

  private stateText(): string {
    return (fs.existsSync(this.statePath) && fs.readFileSync(this.statePath, "utf8")) || "{}";
  }

  /** The variables with which Terraform finds the stand-ins, also from another folder. */
  get environment(): Record<string, string> {
    return {
      CHECKPOINT_DISABLE: "1",
      DISABLE_VERSION_CHECK: "1",
      TF_IN_AUTOMATION: "1",
      TF_INPUT: "0",
      TF_CLI_ARGS: "-no-color",
      // With a plugin folder, `init` asks no registry: any other provider fails at once.
      TF_CLI_ARGS_init: `-plugin-dir=${path.join(this.dir, PLUGIN_DIR)}`,
      TF_CLI_CONFIG_FILE: path.join(this.dir, CLI_CONFIG_FILE),
      TF_REATTACH_PROVIDERS: this.standIn.reattach(installed!.registry),
    };
  }

  /** Makes the stand-ins serve these types to a Terraform that is run from elsewhere. */
  serve(types: string[]): void {
    for (const type of types) this.servedTypes.add(type);
  }

  private terraform(...args: string[]): Promise<string> {
    return runTerraform(args, { cwd: this.dir, env: this.environment, signal: this.closing.signal });
  }
}
