import { LAST_PORT, PortRange } from "../../net/ports";
import { serviceNamed, suggestService } from "../../net/services";
import { Value } from "../document";
import { asList, asWord, refuse } from "./values";

/** `12-Oct`, `Okt 12`, `10月12日`, `10/12/2026`, `12.10.` and `2026-10-12`: what spreadsheets make of `10-12`. */
const DATE =
  /^(\d{1,2}[-./ ]+\p{L}{3,}\.?([-./ ]+\d+)?$|\p{L}{3,4}\.?[-/ ]\d{2}$|\d+[月월年]|\d+[-./]\d+[-./]\d*( |T|$)|\d+\/\d+$)/u;
const DECIMAL = /^[-+]?(\d+)(?:\.(\d+))?(?:e([-+]?\d+))?$/i;

function refuseDate(value: Value, text: string): void {
  if (!DATE.test(text)) return;
  refuse(
    value,
    "Format the column as text, and type the value again.",
    "which a spreadsheet seems to have made a date",
  );
}

export function asNumber(value: Value): number {
  if (typeof value === "number") return value;
  const text = asWord(value);
  if (/^(0|-?[1-9]\d{0,14})$/.test(text)) return Number(text);
  refuseDate(value, text);
  if (/^-?[1-9]\d{0,2}([.,' \u00A0\u202F]\d{3})+$/.test(text)) {
    refuse(value, "Write it without one; give a fraction a fourth decimal.", "which may have a thousands separator");
  }
  const [, whole, fraction = "", exponent = "0"] = DECIMAL.exec(text) ?? refuse(value, "Give a number.");
  if (/^0\d/.test(whole)) refuse(value, "Remove it.", "whose leading zero may mean octal, or a date");
  if (Number(exponent) > fraction.length) {
    refuse(value, "Write out all its digits.", "which a spreadsheet may have rounded");
  }
  const number = Number(text);
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : refuse(value, "Give a smaller number.");
}

/** Ports as a cell gives them. `service` is set if that is by name. */
export type WrittenPorts = PortRange & { readonly service?: string };

export const EVERY_PORT: WrittenPorts = { from: 0, to: LAST_PORT };

/** A port, a range, a well-known name, or a word for all, which gives `EVERY_PORT` itself. The bounds are left to the rule's checks. */
export function asPortRange(value: Value): WrittenPorts {
  const text = asWord(Array.isArray(value) && value.length === 1 ? value[0].value : value);
  if (/^(\*|all|any)$/i.test(text)) return EVERY_PORT;
  const service = serviceNamed(text);
  if (service) return { ...service, service: text };
  const range = /^(\d+) *(?:[-\u2010-\u2015\u2212]|\.\.| to ) *(\d+)$/i.exec(text);
  if (!range) {
    refuseDate(value, text);
    if (!/^[-+\d][\d.,' e+]*$/i.test(text) || /, |,\d{1,2}\b|,\d{4}/.test(text)) {
      refuse(value, `${suggestService(text)} Give one port, one range such as "1024-65535", or "all".`.trim());
    }
    const port = asNumber(typeof value === "number" ? value : text);
    return { from: port, to: port };
  }
  if (/(^|\D)0\d/.test(text)) refuse(value, "Type the range again, without it.", "whose leading zero suggests a date");
  const [from, to] = [Number(range[1]), Number(range[2])];
  return from <= to ? { from, to } : refuse(value, "Put the lower port first.");
}

export function asPortRanges(value: Value): WrittenPorts[] {
  const text = typeof value === "string" ? value.trim() : "";
  const joined = text.replace(",", "");
  if (/^\d{1,2},\d{3}$/.test(text) && Number(joined) <= LAST_PORT) {
    refuse(value, `Write "${joined}" or "${text.replace(",", ", ")}".`, "which may be one port or two");
  }
  return asList(asPortRange)(value);
}
