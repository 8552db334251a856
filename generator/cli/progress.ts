import type { Io } from "./io.js";

const QUIET_MILLISECONDS = 1000;
const ERASE_LINE = "\r\x1b[K";
/** A line that wraps cannot be erased. */
const MAX_WIDTH = 72;

export interface Progress {
  step(text: string): void;
  /** Erases the line, before anything else is printed. */
  clear(): void;
}

/** One line that shows the current step on a terminal, after a second. Generation blocks timers, so steps drive it. */
export function startProgress(io: Io, now: () => number = () => performance.now()): Progress {
  const start = now();
  let showing = false;
  return {
    step(text) {
      const elapsed = now() - start;
      if (!io.isTerminal || elapsed < QUIET_MILLISECONDS) return;
      io.stderr(ERASE_LINE + `[${Math.floor(elapsed / 1000)} s] ${text}`.slice(0, MAX_WIDTH));
      showing = true;
    },
    clear() {
      if (showing) io.stderr(ERASE_LINE);
      showing = false;
    },
  };
}

/** Shows a line on a terminal for as long as one step, which is known to be slow, takes. */
export function whileShowing<Result>(io: Io, text: string, step: () => Result): Result {
  if (io.isTerminal) io.stderr(text);
  const result = step();
  if (io.isTerminal) io.stderr(ERASE_LINE);
  return result;
}
