import { atSynth } from "../core/findings";
import { KeyedScope } from "../core/scope";
import { lineage, specOf } from "../core/spec";
import { unquote } from "../terraform/address";
import { unescapeTemplate } from "../terraform/template";
import { isKnown } from "../core/tokens";

const MOST_TAGS = 50;
const LONGEST_NAME = 512;
const LONGEST_VALUE = 256;

/** Holds the tags of a scope, with all that it inherits, to Azure's limits. */
export function checkTags(scope: KeyedScope, longestName = LONGEST_NAME): void {
  atSynth(scope, (findings) => {
    const tags = new Map(
      lineage(specOf(scope)).flatMap(({ construct, tags: layers = [] }) =>
        layers
          .filter(isKnown)
          .flatMap((layer) => Object.entries(layer))
          .map(([name, value]) => [nameAsWritten(name), { value, construct }] as const),
      ),
    );
    if (tags.size > MOST_TAGS) {
      findings.problem(
        scope,
        `it has ${tags.size} tags, inherited ones included. Azure allows ${MOST_TAGS}: remove some.`,
      );
    }
    for (const [name, { value, construct }] of tags) {
      const limit = (part: string, written: string, most: number) => {
        if (!isKnown(written) || written.length <= most) return;
        const tag = JSON.stringify(name.length > 40 ? `${name.slice(0, 40)}...` : name);
        findings.problem(
          construct,
          `the ${part} of the tag ${tag} has ${written.length} characters. Shorten it to ${most}.`,
        );
      };
      // Azure's own links between resources are tags with an id in their name.
      const stray = isKnown(name) && !name.startsWith("hidden-") && /[<>%&\\?/]/.exec(name)?.[0];
      if (stray)
        findings.problem(
          construct,
          `the name of the tag ${JSON.stringify(name)} has ${JSON.stringify(stray)}, which Azure refuses. Use none of < > % & \\ ? /`,
        );
      limit("name", name, longestName);
      limit("value", valueAsWritten(value), LONGEST_VALUE);
    }
  });
}

// A scope holds its tags escaped for Terraform, and the escapes do not count.
const nameAsWritten = (name: string) => (/^\$\{".*"\}$/s.test(name) ? unquote(name.slice(2, -1)) : name);
const valueAsWritten = (value: string) => (isKnown(value) ? unescapeTemplate(value) : value);
