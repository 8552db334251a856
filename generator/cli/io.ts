/** Everything that a command takes from its process. */
export interface Io {
  readonly cwd: string;
  stdin(): AsyncIterable<Uint8Array>;
  stdout(text: string): void;
  stderr(text: string): void;
  /** Standard error is a terminal, so it can show progress. */
  readonly isTerminal: boolean;
}

export const EXIT = { done: 0, failed: 1, badInput: 2 } as const;
export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

/** What a command's definition is given: the process, and a way to report its exit status. */
export interface Session {
  readonly io: Io;
  finish(status: ExitStatus): void;
}

/** Prints the cause after `error:`, and the lines of the fix aligned under it. */
export function printError(io: Io, error: Error): void {
  io.stderr(`error: ${error.message.trimEnd().replaceAll("\n", "\n       ")}\n`);
}

export function printWarning(io: Io, warning: string): void {
  io.stderr(`warning: ${warning.trimEnd().replaceAll("\n", "\n         ")}\n`);
}

export function withFinalNewline(text: string): string {
  return text.endsWith("\n") ? text : `${text}\n`;
}
