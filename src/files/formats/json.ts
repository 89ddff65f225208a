import { addField, exactNumber, isNodeMap, Node, NodeMap, Scalar, Value } from "../document";
import { LIMITS, TOO_DEEP } from "../limits";
import { FileProblems, quoted } from "../problems";
import { syntaxRemedy } from "./lookalikes";

/** Reads JSON by events, since `JSON.parse` tells neither lines nor duplicate keys. */
export function readJson(text: string, problems: FileProblems): Node {
  const { visit, printParseErrorCode } = require("jsonc-parser") as typeof import("jsonc-parser");
  const top: Node[] = [];
  const open: (Node[] | NodeMap)[] = [top];
  let name = "";
  let nameLine = 0;

  const add = (value: Value, line: number) => {
    const parent = open[open.length - 1];
    if (isNodeMap(parent)) addField(parent, name, { line: nameLine, value }, problems);
    else parent.push({ line, value });
  };
  const begin = (value: Node[] | NodeMap, line: number) => {
    if (open.length > LIMITS.depth) problems.stop(line, TOO_DEEP);
    add(value, line);
    open.push(value);
  };

  visit(
    text,
    {
      onObjectBegin: (_offset, _length, row) => begin(new Map(), row + 1),
      onArrayBegin: (_offset, _length, row) => begin([], row + 1),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(property, _offset, _length, row) {
        name = property;
        nameLine = row + 1;
      },
      onLiteralValue(value: Scalar, offset, length, row) {
        add(typeof value === "number" ? exactNumber(value, () => text.slice(offset, offset + length)) : value, row + 1);
      },
      onError(code, offset, length, row) {
        const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
        const place = offset < text.length ? quoted(text.slice(offset, offset + length)) : "the end of the file";
        problems.stop(
          row + 1,
          `it is not valid JSON: ${cause.toLowerCase()} at ${place}. ` +
            syntaxRemedy(
              text,
              row + 1,
              "Check the commas and brackets, and that all text is in straight double quotes.",
            ),
        );
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return top[0] ?? { line: 1, value: null };
}
