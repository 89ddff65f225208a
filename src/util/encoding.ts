/**
 * The text of a file: UTF-8, or the UTF-16 that a PowerShell redirect writes, with or without a byte-order mark.
 * Gives nothing for other bytes, since a guess at a code page could change a key.
 */
export function tryDecodeText(bytes: Uint8Array): string | undefined {
  try {
    // The decoder drops one mark; joining or saving a file twice can leave more.
    const text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes).replace(/^\uFEFF+/, "");
    return text.includes("\0") ? undefined : text;
  } catch {
    return undefined;
  }
}

/** Without a mark, UTF-16 shows in the zero byte of a first character that is ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? "utf-16be" : "utf-8";
}
