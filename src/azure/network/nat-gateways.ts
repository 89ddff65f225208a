import { KeyedEntry } from "../../core/entry";
import { ENTRY_FIELDS, Fields, is } from "../../core/fields";
import { KeyedGroup } from "../../core/group";
import { lookUp } from "../../core/keys";
import { numberProblems, reportAll } from "../../core/problems";
import { UNNAMED } from "../../core/spec";
import { text } from "../../core/tokens";
import { nameProblems, NAMES, partName } from "../names";
import { choiceProblems } from "../problems";
import { azurerm } from "../provider";
import { enterNamed, Home } from "./home";
import { VirtualNetworkNatGateway } from "./props";

const FIELDS: Fields<VirtualNetworkNatGateway> = {
  ...ENTRY_FIELDS,
  name: is.string,
  publicIpAddressId: is.string,
  zone: is.string,
  idleTimeoutInMinutes: is.number,
  tags: is.tags,
};

interface Gateway {
  readonly id: string;
  readonly entry: KeyedEntry;
  /** Set if the address was made here. */
  readonly publicIp?: string;
}

/** The NAT gateways of a network. */
export class NatGateways {
  private readonly group: KeyedGroup;
  private readonly gateways = new Map<string, Gateway>();

  constructor(private readonly home: Home) {
    this.group = new KeyedGroup(home.entry, "nat");
  }

  public get(key: string): Gateway {
    return lookUp(this.home.entry, this.gateways, key, "NAT gateway");
  }

  public add(key: string, options: VirtualNetworkNatGateway): void {
    const naming = (own: string) => partName(this.home.name, own);
    const { entry, name } = enterNamed(this.group, key, options, { fields: FIELDS, rule: NAMES.natGateway, naming });
    const { zone, idleTimeoutInMinutes, publicIpAddressId } = options;
    const addressName = partName(name, "ip");
    reportAll(entry, [
      ...choiceProblems("zone", zone, ["1", "2", "3"]),
      ...numberProblems("idleTimeoutInMinutes", idleTimeoutInMinutes, 4, 120),
      ...(publicIpAddressId === undefined && addressName.length > 80
        ? nameProblems(NAMES.publicIp, "name", undefined, addressName)
        : []),
    ]);
    const placed = { ...this.home.placement, zones: zone === undefined ? undefined : [zone] };
    const gateway = new (azurerm(entry, "nat-gateway").NatGateway)(entry, UNNAMED, {
      ...placed,
      name: text(name),
      idleTimeoutInMinutes,
    });
    entry.markMain(gateway);
    const address =
      publicIpAddressId === undefined
        ? new (azurerm(entry, "public-ip").PublicIp)(entry, "ip", {
            ...placed,
            name: text(addressName),
            allocationMethod: "Static",
            sku: "Standard",
          })
        : undefined;
    new (azurerm(entry, "nat-gateway-public-ip-association").NatGatewayPublicIpAssociation)(entry, "address", {
      natGatewayId: gateway.id,
      publicIpAddressId: address?.id ?? text(publicIpAddressId!),
    });
    this.gateways.set(entry.key, { id: gateway.id, entry, publicIp: address?.ipAddress });
  }
}
