// Everything that leans on how cdktf works inside. It has no hook for changing a stack's JSON,
// so the few methods below are wrapped on the stack instance; no class is changed.
import {
  Annotations,
  App,
  AnnotationMetadataEntryType,
  DefaultTokenResolver,
  ISynthesisSession,
  StringConcat,
  TerraformElement,
  TerraformStack,
  Tokenization,
} from "cdktf";
import { addCustomSynthesis } from "cdktf/lib/synthesize/synthesizer";
import { Construct, IConstruct } from "constructs";
import type { Note } from "./findings";
import { Json, JsonObject } from "../terraform/json";

const resolver = new DefaultTokenResolver(new StringConcat());

/** Tokens are encoded in text as `{TfToken[`, and in numbers, and so in text too, as doubles below -1e280. */
export const TOKEN_MARK = /\{TfToken\[|-\d\.\d+e\+2\d\d/;

/** Resolves as cdktf does. Its resolver is slow even on plain values, so it gets only the parts that hold tokens. */
export function resolve<T extends Json = Json>(scope: IConstruct, value: unknown, preparing = false): T {
  const isEncoded = (item: unknown) =>
    typeof item === "string" ? TOKEN_MARK.test(item) : typeof item === "number" && item < -1e200;
  const visit = (item: unknown, depth: number): unknown => {
    if (item === undefined || item === null || typeof item === "boolean") return item;
    if ((typeof item === "string" || typeof item === "number") && !isEncoded(item)) return item;
    // cdktf reports a value that contains itself.
    if (depth < 100 && Array.isArray(item) && !item.some(isEncoded)) {
      return item.map((inner) => visit(inner, depth + 1)).filter((inner) => inner !== undefined);
    }
    if (depth < 100 && isPlainObject(item) && !Tokenization.isResolvable(item) && !Object.keys(item).some(isEncoded)) {
      const resolved: Record<string, unknown> = {};
      for (const name in item) {
        const inner = visit(item[name], depth + 1);
        if (inner !== undefined) resolved[name] = inner;
      }
      return resolved;
    }
    return Tokenization.resolve(item, { scope, resolver, preparing });
  };
  return visit(value, 0) as T;
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && Object.getPrototypeOf(value) === Object.prototype;
}

export interface Rendering {
  readonly config: JsonObject;
  readonly notes: readonly Note[];
  /** Runs once the whole app has been written without an error. */
  readonly onSuccess?: () => void;
}

export interface StackHooks {
  logicalId(element: TerraformElement): string | undefined;
  /** The elements that we render, and the values that may refer to another stack but belong to no element. */
  keyedContent(): { elements: TerraformElement[]; looseValues: unknown[] };
  /** `plain` gives cdktf's own JSON, without the given elements. */
  render(plain: (without: TerraformElement[]) => JsonObject, isFullSynth: boolean): Rendering;
  refuseHcl(): never;
}

export function hookInto(stack: TerraformStack, hooks: StackHooks): void {
  const { getLogicalId, prepareStack, toTerraform } = stack;

  // Every getter of a resource builds its reference from this id, so `block["key"]` here is all they need.
  stack.getLogicalId = (element) =>
    (TerraformElement.isTerraformElement(element) && hooks.logicalId(element)) || getLogicalId.call(stack, element);

  stack.prepareStack = () => {
    const { elements, looseValues } = hooks.keyedContent();
    silencing(elements, () => prepareStack.call(stack));
    for (const element of elements) resolve(stack, element.toTerraform(), true);
    resolve(stack, looseValues, true);
  };

  // Only a full synth runs this, just before it asks for the JSON; `Testing.synth` does not.
  let pendingSession: ISynthesisSession | undefined;
  addCustomSynthesis(new Construct(stack, "@cdktf-keyed"), { onSynthesize: (session) => (pendingSession = session) });

  stack.toTerraform = () => {
    const session = pendingSession;
    pendingSession = undefined;
    const plain = (without: TerraformElement[]) => silencing(without, () => toTerraform.call(stack));
    // `Testing.fullSynth` has a session too, with a manifest of its own.
    const isFullSynth = session !== undefined && session.manifest === (stack.node.root as App).manifest;
    const { config, notes, onSuccess } = hooks.render(plain, isFullSynth);
    annotate(stack, notes, session);
    if (isFullSynth && onSuccess) afterManifest(session, onSuccess);
    return config;
  };

  stack.toHclTerraform = hooks.refuseHcl;
}

const nothing = () => ({});

function silencing<T>(elements: TerraformElement[], render: () => T): T {
  const methods = elements.map(({ toTerraform, toMetadata }) => ({ toTerraform, toMetadata }));
  for (const element of elements) element.toTerraform = element.toMetadata = nothing;
  try {
    return render();
  } finally {
    elements.forEach((element, index) => Object.assign(element, methods[index]));
  }
}

/** By now cdktf has copied the annotations into the manifest, so ours go to both places. */
function annotate(stack: TerraformStack, notes: readonly Note[], session?: ISynthesisSession): void {
  const given = new Map<IConstruct, Set<unknown>>();
  for (const { construct, level, message } of notes) {
    if (!given.has(construct)) given.set(construct, new Set(construct.node.metadata.map(({ data }) => data)));
    if (given.get(construct)!.has(message)) continue;
    given.get(construct)!.add(message);
    Annotations.of(construct)[level === "info" ? "addInfo" : "addWarning"](message);
    session?.manifest.forStack(stack).annotations.push({
      constructPath: construct.node.path,
      level: level === "info" ? AnnotationMetadataEntryType.INFO : AnnotationMetadataEntryType.WARN,
      message,
    });
  }
}

/** Writing the manifest is a synth's last act. Under the CLI, error annotations do not stop it sooner. */
function afterManifest({ manifest }: ISynthesisSession, action: () => void): void {
  const { writeToFile } = manifest;
  manifest.writeToFile = () => {
    manifest.writeToFile = writeToFile;
    manifest.writeToFile();
    const annotations = Object.values(manifest.stacks).flatMap((stack) => stack.annotations);
    if (!annotations.some(({ level }) => level === AnnotationMetadataEntryType.ERROR)) action();
  };
}

/** How a generated class describes one argument when it renders HCL. */
export interface ArgumentDescription {
  readonly isBlock: boolean;
  readonly type: string;
  readonly value?: Record<string, ArgumentDescription> | ListDescription;
}

export class ListDescription {
  constructor(
    public readonly isBlockList: boolean,
    public readonly item: () => Record<string, ArgumentDescription> | undefined,
  ) {}
}

/** Stands for a resource with every argument set, at every depth. */
const everything: object = new Proxy(
  {},
  { get: (_, name) => (typeof name === "symbol" || name === "resolve" || name === "length" ? undefined : everything) },
);

/**
 * The arguments of a generated class, which carries no schema, from a dry run of its HCL rendering.
 * Only the list mapper is told whether a list of objects is a block or a value, so it is swapped for the run.
 */
export function describeArguments(element: TerraformElement): Record<string, ArgumentDescription> | undefined {
  const { synthesizeHclAttributes } = element as unknown as { synthesizeHclAttributes(): object };
  return dryRun(() => synthesizeHclAttributes.call(everything));
}

function dryRun(render: () => unknown): Record<string, ArgumentDescription> | undefined {
  const runtime = require("cdktf/lib/runtime");
  const { listMapperHcl } = runtime;
  runtime.listMapperHcl = (renderItem: (item: object) => unknown, isBlockList?: boolean) => () =>
    new ListDescription(isBlockList === true, () => dryRun(() => renderItem(everything)));
  try {
    return render() as Record<string, ArgumentDescription>;
  } catch {
    // A hand-written class may read its own fields here; then it simply describes nothing.
    return undefined;
  } finally {
    runtime.listMapperHcl = listMapperHcl;
  }
}
