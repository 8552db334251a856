/** A file of a formula. `path` is relative to the folder of the first one, with forward slashes. */
export interface FormulaFile {
  readonly path: string;
  /** Without a byte-order mark, and with LF line ends. */
  readonly text: string;
}

/** The file that the user named, and then all that it imports, directly or not. */
export type FormulaSources = readonly [FormulaFile, ...FormulaFile[]];
