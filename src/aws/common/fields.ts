import { Field, is } from "../../core/fields";

/** A map of entries. It is left to `entriesOf`, whose message explains why a list will not do. */
export const ENTRIES: Field = { ...is.map, accepts: () => true };
