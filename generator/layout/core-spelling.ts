/**
 * How the core program is spelt as JavaScript, for its printer and its reader. This is part of module format 3.
 *
 * A function declares its slots, variables, exacts, byte arrays and tables in the order of their numbers. A name is the
 * user's, with `$` and a count after it where it would clash. A comment gives the source line of all up to the next.
 */
import { ERROR_TYPES, TYPED_ARRAYS } from "../formula/program.js";
import { CORE_HELPERS } from "./core-helpers.js";

/** What each kind of local is called in its declaration, by the field of a place or a shape that holds its number. */
export const LOCALS = { slot: "residues", variable: "integers", exact: "exacts", array: "bytes" } as const;

export type LocalKind = keyof typeof LOCALS;

export const LOCAL_KINDS = Object.keys(LOCALS) as readonly LocalKind[];

/** The type of each shape that is one leaf, and the kind of local that holds it. */
export const LEAF_TYPES = {
  residue: ["residue", "slot"],
  number: ["number", "variable"],
  boolean: ["boolean", "variable"],
  exact: ["exact", "exact"],
  Uint8Array: ["unsignedBytes", "array"],
  Int8Array: ["signedBytes", "array"],
} as const;

const WORDS = `await break case catch class const continue debugger default delete do else enum export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof var void while with yield arguments eval undefined
  Array BigInt Math Number Object P`;

/** What a program may not declare. */
export const RESERVED_NAMES: ReadonlySet<string> = new Set([
  ...WORDS.split(/\s+/),
  ...ERROR_TYPES,
  ...TYPED_ARRAYS,
  ...CORE_HELPERS.keys(),
]);

/** The user's name in a declared one. */
export function stemOf(name: string): string | undefined {
  return name.replace(/\$\d+$/, "") || undefined;
}

const TOKEN = /"(?:\\.|[^"\\])*"|\/\/.*|\/\*.*?\*\/|[\p{ID_Continue}$]+|[=!]==|=>|>>>|<<|>>|<=|\+\+|--|\S/gu;

/** The strings, comments, words, numbers and operators of a line. */
export function tokensOf(line: string): string[] {
  return line.match(TOKEN) ?? [];
}
