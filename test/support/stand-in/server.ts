import { once } from "node:events";
import * as net from "node:net";
import * as path from "node:path";
import * as grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { diagnostic, providerCalls, type ProviderOptions } from "./provider";
import { type ProviderName, PROVIDERS } from "./schema";

const SERVICE = loadSync(path.join(__dirname, "provider.proto"))["tfplugin6.Provider"] as grpc.ServiceDefinition;

export interface StandIn {
  /** The value of `TF_REATTACH_PROVIDERS` that sends Terraform here for the providers of a registry. */
  reattach(registry: string): string;
  close(): Promise<void>;
}

/** Serves each provider on a unix socket in `dir`. */
export async function startStandIn(dir: string, options: ProviderOptions): Promise<StandIn> {
  const socketOf = (name: ProviderName) => path.join(dir, `${name}.sock`);
  const listeners = PROVIDERS.map((name) =>
    net.createServer((connection) => serve(connection, name, options)).listen(socketOf(name)),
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

/** Only the connection tells a provider's aliases apart, so each one gets a server, and settings, of its own. */
function serve(connection: net.Socket, name: ProviderName, options: ProviderOptions): void {
  const handlers: grpc.UntypedServiceImplementation = {};
  for (const [method, handle] of Object.entries(providerCalls(name, options))) {
    handlers[method] = async (call: grpc.ServerUnaryCall<any, object>, respond: grpc.sendUnaryData<object>) => {
      try {
        respond(null, await handle(call.request));
      } catch (error) {
        // A failed apply reports the prior state: the object is as it was.
        respond(null, { state: call.request.prior, diagnostics: [diagnostic((error as Error).message)] });
      }
    };
  }
  const server = new grpc.Server({ "grpc.enable_channelz": 0, "grpc.max_receive_message_length": -1 });
  server.addService(SERVICE, handlers);
  server.createConnectionInjector(grpc.ServerCredentials.createInsecure()).injectConnection(connection);
  connection.once("close", () => server.forceShutdown());
}
