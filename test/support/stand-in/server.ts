import { once } from "node:events";
import * as http2 from "node:http2";
import * as path from "node:path";
import { loadSync, type ServiceDefinition } from "@grpc/proto-loader";
import { diagnostic, providerCalls, type ProviderOptions } from "./provider";
import { type ProviderName, PROVIDERS } from "./schema";

const SERVICE = loadSync(path.join(__dirname, "provider.proto"))["tfplugin6.Provider"] as ServiceDefinition;

const GRPC_HEADERS = { ":status": 200, "content-type": "application/grpc" };
const [OK, UNIMPLEMENTED] = [0, 12];
/** Before each message stand a byte that says whether it is compressed, and four for its length. */
const PREFIX_LENGTH = 5;

/** The schemas are large, and Terraform asks for the same ones each time that it starts. */
const encoded = new WeakMap<object, Buffer>();

export interface StandIn {
  /** The value of `TF_REATTACH_PROVIDERS` that sends Terraform here for the providers of a registry. */
  reattach(registry: string): string;
  close(): Promise<void>;
}

/** Serves each provider on a unix socket in `dir`. */
export async function startStandIn(dir: string, options: ProviderOptions): Promise<StandIn> {
  const socketOf = (name: ProviderName) => path.join(dir, `${name}.sock`);
  const listeners = PROVIDERS.map((name) =>
    http2
      .createServer()
      .on("session", (session) => serve(session, name, options))
      .listen(socketOf(name)),
  );
  await Promise.all(listeners.map((listener) => once(listener, "listening")));

  const address = (name: ProviderName) => ({
    Protocol: "grpc",
    ProtocolVersion: 6,
    Pid: process.pid,
    // Without this Terraform kills the process when it is done.
    Test: true,
    Addr: { Network: "unix", String: socketOf(name) },
  });
  return {
    reattach: (registry) =>
      JSON.stringify(Object.fromEntries(PROVIDERS.map((name) => [`${registry}/hashicorp/${name}`, address(name)]))),
    async close() {
      await Promise.all(listeners.map((listener) => once(listener.close(), "close")));
    },
  };
}

/**
 * Only the connection tells a provider's aliases apart, so each one gets settings of its own.
 * Every call is one message each way, which needs no gRPC library. With one, a plan test takes about 6% longer.
 */
function serve(session: http2.ServerHttp2Session, name: ProviderName, options: ProviderOptions): void {
  const calls = providerCalls(name, options);
  session.on("error", ignoreHangUp).on("stream", (stream, headers) => {
    const method = path.posix.basename(headers[":path"]!);
    stream.on("error", ignoreHangUp);
    if (!calls[method]) return stream.respond({ ...GRPC_HEADERS, "grpc-status": UNIMPLEMENTED }, { endStream: true });

    const { requestDeserialize, responseSerialize } = SERVICE[method];
    const chunks: Buffer[] = [];
    stream.on("data", (chunk: Buffer) => chunks.push(chunk));
    stream.on("end", async () => {
      if (stream.destroyed) return;
      const response = await answer(calls[method], requestDeserialize(Buffer.concat(chunks).subarray(PREFIX_LENGTH)));
      if (!encoded.has(response)) encoded.set(response, responseSerialize(response));
      if (!stream.destroyed) send(stream, encoded.get(response)!);
    });
  });
}

/** Terraform exits without closing its connections. If it misses an answer, it says so itself. */
function ignoreHangUp(): void {}

async function answer(call: (request: any) => object, request: any): Promise<object> {
  try {
    return await call(request);
  } catch (error) {
    // A failed apply reports the prior state: the object is as it was.
    return { state: request.prior, diagnostics: [diagnostic((error as Error).message)] };
  }
}

function send(stream: http2.ServerHttp2Stream, message: Buffer): void {
  const prefix = Buffer.alloc(PREFIX_LENGTH);
  prefix.writeUInt32BE(message.length, 1);
  stream.respond(GRPC_HEADERS, { waitForTrailers: true });
  stream.once("wantTrailers", () => stream.sendTrailers({ "grpc-status": OK }));
  stream.end(Buffer.concat([prefix, message]));
}
