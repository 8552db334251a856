import { describe, expect, it } from "vitest";
import { verify } from "../../../generator/index.js";
import { edited, FIXED, firstChangedLine, moduleOf } from "../subjects.js";

const only = ["mul", "add", "neg", "copy", "addLoose", "select", "swap", "mulSmall", "MODULUS", "MU"];
const plain = () => moduleOf({ ...FIXED.Montgomery, only });
const tiled = () => moduleOf({ ...FIXED["tiled Barrett"], only: ["sqr", "wipe"] });
const sized = () => moduleOf({ limbs: 1 });

const inAdd = (statement) => (code) =>
  edited(code, /(?= {2}\(out as Limbs\)\[0\] =)/, `${statement}\n`, "function add(");
const appended = (statement) => (code) => `${code}${statement}\n`;
const replaced = (pattern, replacement, anchor) => (code) => edited(code, pattern, replacement, anchor);
const stepped = (pattern, step) => (code) => edited(code, pattern, (figure) => Number(figure) + step);

/** Each case fails in `name`, for `property`, on the line that it changes. */
function rejectsAtTheChange(make, cases) {
  it.each(cases)("%s", async (_, name, property, change) => {
    const code = await make();
    const changed = change(code);
    const { ok, failures } = await verify(changed);
    expect(failures[0]).toMatchObject({ name, property, line: firstChangedLine(code, changed) });
    expect(ok).toBe(false);
  });
}

/** Each case fails with this message, which may be about another line than the one that changed. */
function rejectsWith(make, cases) {
  it.each(cases)("%s", async (_, message, change) => {
    const { ok, failures } = await verify(change(await make()));
    expect(failures[0]?.message).toMatch(message);
    expect(ok).toBe(false);
  });
}

describe("a kernel is rejected for", () => {
  rejectsAtTheChange(plain, [
    ["a branch", "add", "shape", inAdd("if (a0 > 0) return;")],
    ["a conditional", "add", "shape", inAdd("const x = a0 ? 1 : 0;")],
    ["a short circuit", "add", "shape", inAdd("a0 && copy(out, a);")],
    ["a loop", "add", "shape", inAdd("for (let i = 0; i < a0; i++) {}")],
    ["an index from a limb", "add", "shape", inAdd("out[a0] = 0;")],
    [
      "an unused load at a secret index",
      "select",
      "shape",
      replaced(/ {2}const on/, "const x = a[flag];\n$&", "function select("),
    ],
    ["an unused load from what is no array", "add", "shape", inAdd("const x = copy[0];")],
    ["a store past the end", "add", "shape", inAdd("out[99] = 0;")],
    ["a store into an input", "add", "shape", inAdd("a[0] = a0;")],
    ["an array that was masked", "add", "syntax", inAdd("out &= 1; out[0] = 0;")],
    [
      "a fraction that is rounded down",
      "add",
      "exactness",
      inAdd("out[0] = a0 / 2 - 1.5 + 0x60000000000000 - 0x60000000000000;"),
    ],
    ["an early return", "add", "syntax", inAdd("return;")],
    ["a variable", "add", "syntax", inAdd("let x = a0;")],
    ["a bitwise operator", "add", "syntax", inAdd("const x = a0 ^ 1;")],
    ["a mask with a hole", "add", "syntax", inAdd("const x = a0 & 5;")],
    ["a shift that wraps", "add", "exactness", inAdd("const x = a0 << 30;")],
    ["a truncation that wraps", "add", "exactness", inAdd("const x = (a0 * b0) | 0;")],
    ["a truncation of a fraction", "add", "exactness", inAdd("const x = (a0 / 2) | 0;")],
    ["a Math.fround that rounds", "add", "syntax", inAdd("const x = Math.fround(16777217);")],
    ["a Math.min that chooses", "add", "syntax", inAdd("const x = Math.min(a0, b0);")],
    ["a division that rounds", "add", "syntax", inAdd("const x = a0 / 3;")],
    ["a call of a built-in", "add", "syntax", inAdd("console.log(a0);")],
    ["a closure", "add", "syntax", inAdd("const x = () => a0;")],
    ["a legacy octal literal", "module", "syntax", inAdd("const x = 010;")],
    ["a local that hides a kernel", "add", "syntax", inAdd("const copy = 1;")],
    ["a local that hides Math", "add", "syntax", inAdd("const Math = 1;")],
    ["a cast that tools group differently", "add", "syntax", inAdd("const x = a0 + b0 as number * 1;")],
    ["a call that JavaScript reads as comparisons", "add", "syntax", inAdd("copy<a>(out, a);")],
    ["a product that is not exact", "add", "exactness", inAdd("out[0] = a0 * a0 * a0;")],
    ["a default parameter", "neg", "syntax", replaced("a: Element)", "a: Element = create())", "function neg(")],
    ["a rest parameter", "neg", "syntax", replaced("a: Element)", "...a: Element[])", "function neg(")],
    ["a `this` parameter", "neg", "syntax", replaced("function neg(", "$&this: Element, ")],
    ["being async", "neg", "syntax", replaced("function neg(", "async $&")],
    ["being a generator", "neg", "syntax", replaced("function neg(", "function* neg(")],
    ["being erased by `declare`", "module", "syntax", replaced("function neg(", "declare $&")],
  ]);
});

it("follows the mask on a tile's offset", async () => {
  const code = await moduleOf({ ...FIXED["tiled Barrett"], only: ["mul"] });
  expect((await verify(code.replaceAll("&= 0xffff;", "&= 0xfff;"))).ok).toBe(true);
  expect((await verify(code.replaceAll("&= 0xffff;", "&= 0xfffe;"))).ok).toBe(false);
});

describe("a claim is rejected when it is", () => {
  rejectsAtTheChange(plain, [
    ["an input bound that is too generous", "mul", "closure", stepped(/(?<=Limbs in: \|limb\| ≤ )\d+/, 1)],
    ["an input bound in another notation", "mul", "closure", replaced(/(?<=Limbs in: \|limb\| ≤ )\d+/, "2^40")],
    ["an output bound that is too tight", "mul", "closure", stepped(/(?<=Limbs out: \|limb\| ≤ )\d+/, -1)],
    ["an intermediate that is too small", "mul", "exactness", stepped(/(?<=intermediate: 2\^)\d+/, -1)],
    ["a header bound below what conversions make", "module", "closure", replaced(/(?<=Element: +\|limb\| ≤ )\d+/, "9")],
    ["a wrong R", "module", "syntax", stepped(/(?<=R = 2\^)\d+/, 1)],
    ["a wrong headroom", "module", "syntax", stepped(/(?<=Headroom: +)\d+/, 1)],
    ["a layout too short for the modulus", "module", "syntax", replaced(/\d+ limbs of/, "1 limbs of")],
    ["a second modulus", "module", "syntax", replaced("// Reduction:", "// Modulus:    0x61\n$&")],
    ["a wrong μ", "MU", "constants", replaced(/(?<=MU: bigint = )\w+/, "1n")],
    ["a constant that can change", "MU", "syntax", replaced("const MU", "let MU")],
    ["a constant that `declare` erases", "module", "syntax", replaced("const MU", "declare $&")],
  ]);
  rejectsWith(plain, [
    ["a header bound above what is exact", /only exact below/, replaced(/(?<=Loose: +\|limb\| ≤ \d+),/, "0,")],
    [
      "a header bound below what kernels leave",
      /above its bound/,
      replaced(/(?<=Loose: .*top limb\| ≤ )\d+/, (x) => x - 1),
    ],
    [
      "another modulus",
      /MODULUS is not/,
      replaced(/(?<=Modulus: +)\w+/, `0x${(FIXED.Montgomery.modulus + 2n).toString(16)}`),
    ],
    ["another reduction", /does not (hold|cancel)/, replaced("Reduction:  montgomery", "Reduction:  solinas")],
  ]);
});

describe("code outside the kernels is rejected when it", () => {
  rejectsAtTheChange(plain, [
    ["replaces a kernel", "module", "shape", appended("const patch = (add = sub);")],
    ["replaces one through a pattern", "module", "shape", appended("function patch() { ({ add } = { add: 0 }); }")],
    ["declares one twice", "module", "syntax", appended("function add() {}")],
    ["hides one", "module", "shape", appended("function twice(x, add) { add(x, x, x); }")],
    ["exports one under another name", "module", "syntax", appended("export { add as plus };")],
    ["exports one as a constant", "module", "shape", appended("export const plus = add;")],
    ["exports an internal kernel", "module", "shape", replaced("function mulSmallUnchecked", "export $&")],
    ["imports", "module", "syntax", appended('import "./patch.js";')],
    ["calls eval", "module", "shape", appended('function patch() { eval("add = sub"); }')],
    ["changes Math", "module", "shape", appended("const patch = (Math.floor = Math.ceil);")],
    ["changes Math through globalThis", "module", "shape", appended("const patch = (globalThis.Math = {});")],
    ["widens the guard of mulSmall", "mulSmall", "syntax", replaced("<= MAX_SMALL)", "<= 2 * MAX_SMALL)")],
    ["lets fractions into mulSmall", "mulSmall", "syntax", replaced("Number.isInteger(k) && ", "")],
    ["runs WebAssembly that is not in the header", "module", "shape", appended("const api = globalThis.WebAssembly;")],
  ]);
  rejectsAtTheChange(tiled, [
    ["changes a table", "module", "shape", appended("const patch = RECIPROCAL_DIGITS.reverse();")],
    ["wipes a table", "module", "shape", replaced("const scratch = [", "$&RECIPROCAL_DIGITS, ")],
    ["hands out scratch", "module", "shape", appended("export function create() { return COLUMNS; }")],
    ["hands out scratch from wipe", "module", "shape", replaced("const scratch = [", "return COLUMNS; $&")],
    ["exports a table", "module", "shape", replaced("const RECIPROCAL_DIGITS", "export $&")],
    ["exports a tile", "module", "shape", replaced(/function clear\d+/, "export $&")],
  ]);
  rejectsWith(plain, [
    ["renames a kernel", /swap is not exported/, replaced("function swap(", "function exchange(")],
    [
      "has a constant in a kernel's place",
      /neg is not a function/,
      replaced("function neg(", "const neg = function ("),
    ],
    [
      "calls a kernel that is not there",
      /mulSmallUnchecked is not/,
      replaced("function mulSmallUnchecked(", "function gone("),
    ],
  ]);
});

describe("a limb-count module is rejected when", () => {
  const swapped = 'return createContext(m, "montgomery", barrettKernels(startTable(m, LIMBS, LIMB_BITS))); // $&';
  rejectsAtTheChange(sized, [
    [
      "a factory takes the other kernels",
      "module",
      "syntax",
      replaced(/return createContext\(m, "montgomery".*/, swapped),
    ],
    [
      "a factory builds the table for another modulus",
      "module",
      "syntax",
      replaced("Kernels(startTable(m,", "Kernels(startTable(3n,"),
    ],
    ["a binding exchanges arguments", "module", "syntax", replaced("subKernel(out, a, b,", "subKernel(out, b, a,")],
    [
      "a binding passes a table that may not be whole",
      "module",
      "syntax",
      replaced("b, wholeTable(constants))", "b, constants)"),
    ],
    ["a binder is replaced", "module", "shape", appended("const patch = (montgomeryKernels = barrettKernels);")],
    ["a context overrides a kernel", "module", "syntax", replaced("...oddConstants,", "$& add: mul,")],
    ["a context overrides a computed name", "module", "syntax", replaced("...oddConstants,", '$& ["add"]: mul,')],
    ["a context overrides mulSmall", "module", "syntax", replaced("...oddConstants,", "$& mulSmall: mul,")],
    ["a context spreads another kernel in", "module", "syntax", replaced("{ M_PRIME:", "{ add: mul, M_PRIME:")],
    ["a context patches its kernels", "module", "syntax", replaced("const BITS = ", "ring.add = mul; $&")],
    [
      "a context patches what it spreads",
      "module",
      "syntax",
      replaced(/return \{\s+MODULUS/, "oddConstants.add = mul; $&"),
    ],
    ["a context renames a kernel", "module", "syntax", replaced("{ mul, sqr,", "{ add: mul, sqr,")],
    ["an export has a kernel's name", "module", "shape", appended("export function mul() {}")],
  ]);
  rejectsWith(sized, [
    ["a binding is missing", /has no neg/, replaced(/ *neg: \(.*\n/, "")],
    [
      "a factory can return something else",
      /does not return a context/,
      replaced("checkModulus(m);", "if (m === 5n) return {};"),
    ],
  ]);
});
