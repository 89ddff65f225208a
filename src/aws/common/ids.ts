import { IConstruct } from "constructs";
import { resolve } from "../../core/cdktf-internals";
import { atSynth } from "../../core/findings";
import { referencesIn, soleCode } from "../../terraform/template";

/** By the prefix of their ids. */
const KINDS = {
  vpc: { noun: "a VPC", type: "aws_vpc" },
  subnet: { noun: "a subnet", type: "aws_subnet" },
  sg: { noun: "a security group", type: "aws_security_group" },
  acl: { noun: "a network ACL", type: "aws_network_acl" },
  rtb: { noun: "a route table", type: "aws_route_table" },
};

/** Refuses an id that is plainly of another kind of object, as a literal or as a reference. */
export function checkId(construct: IConstruct, field: string, id: string | undefined, kind: keyof typeof KINDS): void {
  if (id === undefined) return;
  atSynth(construct, (findings) => {
    const written = resolve<string>(construct, id);
    const [reference] = referencesIn(written);
    const type =
      reference && soleCode(written) === `${reference.address}.id` ? reference.block.split(".")[0] : undefined;
    const other = Object.entries(KINDS).find(
      ([prefix, it]) => prefix !== kind && (type === it.type || written.startsWith(`${prefix}-`)),
    );
    if (other) findings.problem(construct, `${field} is the id of ${other[1].noun}. Give that of ${KINDS[kind].noun}.`);
  });
}

/** By the text of a token, which cdktf keeps unique in the process. */
const readyIds = new Map<string, () => string>();

/** Remembers how to wait until the object behind an id that we hand out is ready, and returns the id. */
export function withReadyId(id: string, ready: () => string): string {
  readyIds.set(id, ready);
  return id;
}

/** The same id, which waits for the object's routes or rules if one of our constructs made it. */
export const whenReady = (id: string): string => readyIds.get(id)?.() ?? id;
