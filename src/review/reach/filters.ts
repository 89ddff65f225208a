// What ACLs and security groups do to a flow.
import { cut, meets, Span } from "../../net/spans";
import { describeTraffic } from "../../net/traffic";
import { joinLines, Line, line } from "../../util/line";
import { Place } from "../network/ends";
import { Check, Decision, divide, extended, Flow, Membership, noted, Part, Result, Step } from "./flow";
import { Network } from "../network/network";
import { ALLOW, Direction, Rule, ruleLine } from "../network/rules";

/** A place, and the part of a flow that has its addresses. */
export interface Party extends Place {
  readonly part: Exclude<Part, "replies">;
  /** The other end sees a gateway's address, or comes by the internet, so no rule for a group matches. */
  readonly isAnonymous?: boolean;
}

interface Filter {
  /** The subnet or host whose filter it is. */
  readonly owner: string;
  readonly lists: readonly string[];
  readonly rules: readonly Rule[];
  readonly what: string;
  /** Why it may allow what the rules that we see do not. */
  readonly unseen?: Line;
  readonly isMember?: Membership;
}

export class Filters {
  constructor(
    private readonly network: Network,
    private readonly request: Span,
  ) {}

  /** An ACL keeps no state, so it is asked about the request and about the replies. */
  public acl({ subnet }: Party, direction: Direction, other: Party, isReply = false): Check {
    const { list, doubt = list.unseen } = this.network.attached(subnet!, "acl");
    const address = this.network.resources.nameOf(list.id);
    const [owner, lists] = [subnet!.resource.address, [address]];
    const what = `${isReply ? "the replies" : "the request"} ${direction === "ingress" ? "in" : "out"}`;
    if (doubt)
      return (flow) => [
        noted(flow, "unknown", line`${owner}: its ACL may or may not let ${[what]}: ${doubt}`, address),
      ];
    if (!isReply)
      return (flow) => apply(flow, other.part, { owner, lists, what, rules: this.forRequest(list[direction]) });
    return (flow) =>
      cut(flow.replies, list[direction], ({ traffic }) => traffic).flatMap((piece) => {
        const filter = { owner, lists, what: `${what} (${describeTraffic([piece])})`, rules: piece.items };
        return apply({ ...flow, replies: [piece] }, other.part, filter);
      });
  }

  public groups({ groups, name }: Party, direction: Direction, other: Party): Check {
    if (!groups) return (flow) => [flow];
    const { lists, resources } = this.network;
    const all = groups.map((id) => lists.get(id, "securityGroup"));
    const filter: Filter = {
      owner: name,
      lists: groups.map((id) => resources.nameOf(id)),
      rules: this.forRequest(all.flatMap((list) => list[direction])),
      what: `the request ${direction === "ingress" ? "in" : "out"}`,
      unseen: all.find(({ unseen }) => unseen)?.unseen,
      isMember: (group) => this.isMember(other, group),
    };
    return (flow) => apply(flow, other.part, filter);
  }

  private forRequest(rules: readonly Rule[]): Rule[] {
    return rules.filter(({ traffic }) => meets(traffic, [this.request]));
  }

  private isMember({ groups, subnet, doubt, name, isAnonymous, isInternet }: Party, group: string): boolean | string {
    const { resources } = this.network;
    if (isAnonymous || isInternet) return false;
    if (groups?.includes(group)) return true;
    const question = `whether ${name} has the group ${resources.nameOf(group)}`;
    if (!groups) return subnet || doubt || !resources.get(group) ? question : false;
    // A stack cannot tell the id that a group of its own gets, nor the value of a variable.
    const kindOf = (id: string) => (resources.get(id) ? "ours" : /^(\d+\/)?sg-/.test(id) ? "literal" : id);
    return resources.isState || groups.every((id) => kindOf(id) === kindOf(group)) ? false : question;
  }
}

function apply(flow: Flow, part: Party["part"], filter: Filter): Flow[] {
  return divide(flow[part], filter.rules, filter.isMember).map(({ spans, decision, decisionAt }) =>
    extended({ ...flow, [part]: spans }, resultOf(decision, filter), (connection) =>
      stepOf(decisionAt(connection[part]), filter),
    ),
  );
}

const resultOf = ({ rule, rival }: Decision, { unseen }: Filter): Result =>
  rival ? "unknown" : rule?.action === ALLOW ? "passes" : unseen ? "unknown" : "blocks";

function stepOf(decision: Decision, filter: Filter): Step {
  const [{ rule, rival }, { owner, lists, what, unseen }, result] = [decision, filter, resultOf(decision, filter)];
  const step = (address: string, text: Line) => ({ result, address, text: line`${owner}: ${text}` });
  if (rival) {
    const verb = rival.rule.action === ALLOW ? "let" : "not let";
    return step(rival.rule.address, line`${ruleLine(rival.rule)} may ${[verb]} ${[what]}, depending on ${rival.doubt}`);
  }
  if (rule)
    return step(rule.address, line`${ruleLine(rule)} ${[result === "passes" ? "lets" : "does not let"]} ${[what]}`);
  const text = line`no rule of ${joinLines(
    lists.map((it) => line`${it}`),
    " or ",
  )} lets ${[what]}`;
  return step(lists[0], unseen ? line`${text}, but ${unseen}` : text);
}
