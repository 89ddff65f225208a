import { TerraformProvider, TerraformStack } from "cdktf";
import { resolve } from "../../core/cdktf-internals";
import { atSynth } from "../../core/findings";
import { KeyedScope } from "../../core/scope";
import { lineage, specOf } from "../../core/spec";
import { blocksIn, JsonObject } from "../../terraform/json";

/**
 * The provider signs its own calls to an account with the shared key, unless it is told otherwise.
 * It can also be told so by an environment variable of the apply, which is why this only warns.
 */
export function warnIfProviderNeedsKeys(accounts: KeyedScope, isPrivate: boolean): void {
  atSynth(accounts, (findings) => {
    const provider = providerOf(accounts);
    const { callsAccounts = false, usesKeys = false } = provider ? dataPlaneOf(provider) : {};
    if (callsAccounts && !usesKeys && isPrivate) {
      findings.warning(
        accounts,
        "an account has no public endpoint, but the azurerm provider calls that to read it, so an apply or plan from " +
          "outside its network can fail. Give the provider features: [{ storage: [{ dataPlaneAvailable: false }] }].",
      );
    }
    if (!callsAccounts || !usesKeys) return;
    findings.warning(
      accounts,
      "shared keys are off, but the azurerm provider uses them to finish creating an account, so the apply can fail. " +
        "Give the provider storageUseAzuread: true, or features: [{ storage: [{ dataPlaneAvailable: false }] }]; " +
        "or set sharedAccessKeyEnabled: true.",
    );
  });
}

function providerOf(scope: KeyedScope): TerraformProvider | undefined {
  const chosen = lineage(specOf(scope)).flatMap(({ props }) => props.provider ?? []);
  const defaults = TerraformStack.of(scope)
    .allProviders()
    .filter(({ alias }) => alias === undefined);
  return [...chosen.reverse(), ...defaults].find(({ terraformResourceType }) => terraformResourceType === "azurerm");
}

function dataPlaneOf(provider: TerraformProvider): { callsAccounts: boolean; usesKeys: boolean } {
  const [config] = resolve<JsonObject[]>(provider, provider.toTerraform().provider.azurerm);
  const [storage] = blocksIn(config.features).flatMap((features) => blocksIn(features.storage));
  return { callsAccounts: (storage?.data_plane_available ?? true) === true, usesKeys: !config.storage_use_azuread };
}
