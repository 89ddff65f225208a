/** How a file is written. */
export enum FileFormat {
  /** A table whose cells are separated by commas, semicolons, tabs or bars. */
  CSV = "csv",
  /** JSON, in which comments and trailing commas are allowed. */
  JSON = "json",
  /** Terraform's variables. */
  TFVARS = "tfvars",
  /** TOML. */
  TOML = "toml",
  /** An Excel workbook. */
  XLSX = "xlsx",
  /** One YAML document. */
  YAML = "yaml",
}

/** What a field of a data file is converted to. */
export enum FieldType {
  /** A string, even if it is written as a number. */
  TEXT = "text",
  /** A number. */
  NUMBER = "number",
  /** A boolean, from `true`, `yes`, `on`, `1` and their opposites, in any case. */
  BOOLEAN = "boolean",
  /** A list of strings. In a cell, commas, semicolons or line breaks separate them. */
  LIST = "list",
  /** A map of strings. In a cell it is written `Team=web; Tier=1`. */
  MAP = "map",
}

/** How to read a file. */
export interface FileOptions {
  /**
   * The file's format.
   *
   * @default - told by the file's extension
   */
  readonly format?: FileFormat;

  /**
   * The code page of a file that is neither UTF-8 nor UTF-16, such as `windows-1252` or `shift_jis`.
   *
   * @default - such a file is refused, since a wrong guess would change its keys
   */
  readonly encoding?: string;
}

/** How to read a file of rules. */
export interface RuleFileOptions extends FileOptions {
  /**
   * The name or id of the group or ACL to read, in a file that has several.
   *
   * @default - the file has one
   * @jsii suppress JSII5018 Only Go reserves the word
   */
  readonly select?: string;

  /**
   * Whether the rules of a cloud's export are imported by their ids, and not created. The parent must be the exported one.
   *
   * @default false
   */
  readonly importIds?: boolean;
}

/** How to make entries of a file's rows. */
export interface DataFileOptions extends FileOptions {
  /**
   * The column that identifies a row, or several, whose values are then joined by `/`.
   *
   * @default - a map's own keys, or the column `name` of a list
   */
  readonly key?: string | string[];

  /**
   * The fields that every row must fill in.
   *
   * @default - only those of the key
   */
  readonly required?: string[];

  /**
   * The types to convert fields to, by field.
   *
   * @default - a cell of a CSV file is text, and a value in another format has the type it is written in
   */
  readonly types?: Record<string, FieldType>;

  /**
   * The top-level field or the sheet that holds the rows, in a file that has other things too.
   *
   * @default - the whole file, or its only field if that is a list
   */
  readonly section?: string;
}
