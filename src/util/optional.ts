/** A module of an optional package, or nothing if that is not installed. A fault inside the module is thrown. */
export function tryRequire<Module>(path: string): Module | undefined {
  try {
    return require(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "MODULE_NOT_FOUND" && message.includes(`'${path}'`)) return undefined;
    throw error;
  }
}
