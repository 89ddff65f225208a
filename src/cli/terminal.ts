export enum ExitCode {
  CLEAN = 0,
  FINDINGS = 1,
  BAD_INPUT = 2,
}

/** Where a command prints. Results go to `out`, so that they can be piped; everything else goes to `err`. */
export interface Terminal {
  out(text: string): void;
  err(text: string): void;
  readonly colour: boolean;
}

/** What a command is given. It throws for bad input, and sets `exitCode` for findings. */
export interface Invocation extends Terminal {
  exitCode: ExitCode;
}
