import { Expansion } from "../terraform/expand";
import { isHelper } from "../terraform/helpers";
import { StateObject } from "../terraform/read/state";

/** What there is to review: a synthesized stack, or the objects in a state. */
export type Source = Expansion | readonly StateObject[];

export const isState = (source: Source): source is readonly StateObject[] => Array.isArray(source);

export const managedIn = (state: readonly StateObject[]): StateObject[] =>
  state.filter(({ type, address, isDeposed }) => !type.startsWith("data.") && !isDeposed && !isHelper(address));
