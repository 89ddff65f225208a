/** Our own words, with the user's text set apart as code so that it can never turn into markup. */
export type Line = readonly (string | { readonly code: string })[];

/** In a tagged template, text is the user's and becomes code; a `Line` or a number is taken as it is. */
export function line(words: TemplateStringsArray, ...values: (string | number | Line)[]): Line {
  return words.flatMap((text, index): Line => {
    const value = values[index] ?? [];
    return [
      text,
      ...(typeof value === "string" ? [{ code: value }] : typeof value === "number" ? [String(value)] : value),
    ];
  });
}

export function joinLines(lines: readonly Line[], separator = ", "): Line {
  return lines.flatMap((item, index) => (index > 0 ? [separator, ...item] : item));
}

export const plain = (parts: Line): string =>
  parts.map((part) => (typeof part === "string" ? part : part.code)).join("");
