/** The functions of a formula binary that are not kernels, with each call naming what it calls. */
import { range } from "../../ir/at.js";
import { encodeWat } from "../../ir/wasm/codec.js";
import { type FunctionLayout, INLINED } from "../../layout/formula-calls.js";
import { type Library, libraryFields } from "../../text/formula-library.js";
import { type Listing, listingOf, reject } from "../wasm/binary.js";

interface Body {
  /** Its parameters and results. */
  readonly type: string;
  readonly lines: readonly string[];
}

/** An import has no lines. */
function bodiesOf({ functions, exports, imports, importTypes }: Listing): (name: string) => Body | undefined {
  const imported = imports.map((name) => (name.startsWith("js.") ? name.slice(3) : reject(`${name} is imported`)));
  const numbered = [...[...exports].map(([name, index]) => [Number(index), name] as const), ...imported.entries()];
  const names = new Map(numbered);
  const numbers = new Map(numbered.map(([index, name]) => [name, index]));
  if (numbers.size < numbered.length) reject("two functions have one name");
  const named = (line: string): string => {
    const plain = line.replace(/ *;; label = @\d+$| \(;@\d+;\)?$/, "");
    const callee = /^call (\d+)$/.exec(plain)?.[1];
    return callee === undefined
      ? plain
      : `call ${names.get(Number(callee)) ?? reject(`function ${callee} is not exported`)}`;
  };
  return (name) => {
    const index = numbers.get(name);
    if (index === undefined) return undefined;
    const [signature = importTypes[index] ?? "", ...lines] = functions[index] ?? [];
    return {
      type: signature.replace(/^\(func \(;\d+;\) \(type \d+\)? ?/, "").replace(/\)+$/, ""),
      lines: lines.map(named),
    };
  };
}

export class Functions {
  private constructor(
    private readonly found: (name: string) => Body | undefined,
    private readonly expected: (name: string) => Body | undefined,
  ) {}

  /**
   * Checks that the binary imports nothing but the library's imports, and that each function with a name of the
   * library's is the library's.
   * @param own the names under which it has functions of its own in place of imports
   */
  static async of(listing: Listing, library: Library, own: readonly string[]): Promise<Functions> {
    const fields = libraryFields(library, [...library.keys()]);
    const whole = await encodeWat(`(module ${fields.join("\n")} (memory (export "memory") 1))`);
    const [found, expected] = [bodiesOf(listing), bodiesOf(await listingOf(whole, { imports: true }))];
    const names = [...listing.imports.map((name) => name.slice(3)), ...library.keys()];
    for (const name of names.filter((each) => found(each) && !own.includes(each))) {
      if (JSON.stringify(found(name)) !== JSON.stringify(expected(name)))
        reject(`${name} is not the function that it should be`);
    }
    return new Functions(found, expected);
  }

  /** The instructions of a formula or a routine. Where a helper's body stands in for its call, the call is put back. */
  instructionsOf(name: string, { type, locals }: FunctionLayout, inlines: boolean): string[] {
    const body = this.found(name) ?? reject(`${name} is not exported`);
    if (body.type !== type.replace(/\)+$/, "")) reject(`${name} has the wrong parameters or results`);
    const spare = (local: number | string): number => locals.length + 1 + Number(local);
    const expansions = (inlines ? INLINED : []).map((helper) => {
      const { type: own, lines } = this.expected(helper) as Body;
      const count = (/param[^)]*/.exec(own)?.[0] ?? "").split(" ").length - 1;
      const taken = range(count).map((parameter) => `local.set ${spare(count - 1 - parameter)}`);
      return {
        helper,
        lines: [...taken, ...lines.map((line) => line.replace(/(?<=^local\.\w+ )\d+/, (n) => `${spare(n)}`))],
      };
    });
    const folded: string[] = [];
    for (let at = 0; at < body.lines.length; ) {
      const match = expansions.find(({ lines }) => lines.every((line, offset) => body.lines[at + offset] === line));
      folded.push(match ? `call ${match.helper}` : (body.lines[at] as string));
      at += match?.lines.length ?? 1;
    }
    return folded;
  }
}
