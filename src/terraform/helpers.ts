// The blocks that this library adds to a stack, which stand for nothing in a cloud.
import { tryParseAddress, withKey } from "./address";

export const GUARD = "keyed_guard";
export const STATE_HISTORY = "keyed_history";
export const STATE_CHECK = "keyed_check";
export const STOP = "keyed_stop";

const HELPER_NAME = new RegExp(
  String.raw`^${GUARD}(_|$)|^(${STATE_HISTORY}|${STATE_CHECK})$|__(watch|relay)_[\da-f]{8}$`,
);

export function isHelper(address: string): boolean {
  return address.startsWith("terraform_data.") && HELPER_NAME.test(tryParseAddress(address)?.name ?? "");
}

/**
 * An address in an empty block that has `prevent_destroy`. If a move leaves an object there, the plan fails and prints
 * the address, so the key is the message. A state that lacks the object is not affected.
 */
export function stopAddress(type: string, message: string): string {
  return withKey(`${type}.${STOP}`, message);
}

export function isStop(address: string): boolean {
  return address.includes(`.${STOP}[`) && tryParseAddress(address)?.name === STOP;
}
