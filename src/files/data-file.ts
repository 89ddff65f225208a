import { DataFileOptions } from "./options";

/** Entries from TOML, YAML, JSON and CSV files. */
export class DataFile {
  /**
   * Reads a file into a map for `forEach`, or throws one error that lists every problem with its line.
   *
   * Each value has its row's fields in camel case, and entry options such as `enabled` and `moved_from` take effect.
   * Text stays text in any resource: nothing in the file can become a Terraform expression.
   *
   * @param path The file, from the working directory.
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- jsii has no generics
  public static entries(path: string, options: DataFileOptions = {}): Record<string, any> {
    const { readEntries } = require("./entries") as typeof import("./entries");
    return readEntries(path, options);
  }

  private constructor() {}
}
