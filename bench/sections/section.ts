export interface Run {
  /** The root of the build. */
  readonly folder: string;
  /** Whether to measure the row with this name. */
  wanted(name: string): boolean;
  /** The ids of the engines that were asked for, in place of a section's usual ones. */
  readonly engines?: readonly string[];
  /** Whether the documentation is being rewritten. */
  readonly write: boolean;
}

export interface Report {
  readonly markdown: string;
  /** More for the terminal, which the documentation leaves out. */
  readonly details?: string;
  /** The targets that were not met. */
  readonly misses: readonly string[];
}

/** Measures one table. */
export type Section = (run: Run) => Promise<Report>;
