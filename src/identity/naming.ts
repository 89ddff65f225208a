export const NAME_TAG = "tags.Name";

/** What the AWS provider starts every name with that it generates unasked, so it tells nothing apart. */
export const DEFAULT_NAME_PREFIX = "terraform-";

/** For a type that has no record: whether an argument is likely its name, as `function_name` is a function's. */
export function isOwnName(type: string, argument: string): boolean {
  const word = /^([a-z]+)_(name|identifier)$/.exec(argument)?.[1];
  return ["name", "bucket", "identifier"].includes(argument) || (word !== undefined && type.endsWith(`_${word}`));
}

/** Whether an argument likely says in which parent, or for which kind of record, that name holds. */
export function isNamespace(argument: string): boolean {
  return /^(type|key|role|user|group|zone|project|namespace)$|_(id|arn|name|identifier)$/.test(argument);
}
