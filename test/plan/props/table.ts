/**
 * The edits of one prop. It takes each value in turn, and then returns to its base: it is removed, or, if the base has
 * it, set to that value again.
 */
export interface Row {
  readonly values: unknown[];
  /** More props that it needs, by their paths from the construct's props. `.name` is a prop beside it. */
  readonly given?: Record<string, unknown>;
  /** The steps that a synth must refuse, counted from 0, with a part of each message. The last step is the return. */
  readonly refused?: Record<number, string>;
  /** The cloud keeps the last value after the return. The prop's documentation must say so. */
  readonly stays?: true;
}

/** A prop whose edit needs objects from elsewhere, with the test file that has it. */
export interface Elsewhere {
  readonly testedIn: string;
}

export interface Table {
  readonly provider: "aws" | "azurerm";
  readonly Construct: new (scope: any, id: string, props: any) => unknown;
  readonly base: object;
  /** By interface: where the base has an object of that type, what all its rows need, and a row, or just its values, for each prop. */
  readonly interfaces: Record<
    string,
    { at: string; given?: Row["given"]; props: Record<string, Row | Elsewhere | unknown[]> }
  >;
}

export const TAGS = [{ team: "a" }, { team: "b", cost: "c" }];
export const ON = [true];
export const named = (...values) => [{ a: values[0] }, { a: values[1], b: values[2] }];
