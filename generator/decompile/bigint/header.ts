import { bitLength } from "../../common/integers.js";
import { DOUBLE } from "../../ir/target.js";
import { FORMAT_VERSION } from "../../spec/format.js";
import { MAX_MODULUS_BITS } from "../../spec/spec.js";
import { type Header, HeaderLines, LIMBS, onlyIn, readReductions, readShape } from "../header.js";

/** Whether a text says that it is a module on native `bigint`, in a format that this release reads. */
export function isBigintModule(source: string): boolean {
  const format = Number(/^\/\/ Format: +(\d+)\s*$/m.exec(source)?.[1]);
  return format >= 2 && format <= FORMAT_VERSION && /^\/\/ Target: +bigint\s*$/m.test(source);
}

/** @throws Violation if the header is damaged, or is that of a module on limbs, which must not escape its proof */
export function readBigintHeader(source: string): Header {
  const lines = new HeaderLines(source);
  lines.read("Target", "bigint$");
  const [command = ""] = lines.read("Command", "(.+)");
  if (!/ --target bigint\b/.test(command)) lines.reject("Command", "does not have --target bigint");
  if (lines.lineOf("Element")) lines.reject("Element", "describes limbs, and a module on bigint has none");
  const [hex, maxBits] = lines.read("Modulus", String.raw`(?:(0x[0-9a-f]+)|any below 2\^(\d{1,5}))$`);
  const modulus = hex === undefined ? undefined : BigInt(hex);
  const bits = modulus === undefined ? Number(maxBits) : bitLength(modulus);
  if (bits < 2 || bits > MAX_MODULUS_BITS) lines.reject("Modulus", "is out of range");
  const shape = readShape(lines, "Layout", lines.read("Layout", LIMBS), bits);
  const radices = lines.read("Layout", String.raw`.*, so b = 2\^(\d+) and R = 2\^(\d+)$`);
  if (radices.join() !== `${shape.limbBits},${shape.limbs * shape.limbBits}`)
    lines.reject("Layout", "misstates b or R");
  const format = Number(lines.read("Format", String.raw`(\d+)$`)[0]);
  const reductions = readReductions(lines, "Reduction", lines.read("Reduction", "(.*)")[0], modulus === undefined);
  const none = { limb: 0, top: 0 };
  const bounds = { Element: none, Loose: none, Wide: none };
  return {
    format,
    layout: { format, target: DOUBLE, modulus, bits, ...shape, reductions, bounds },
    only: onlyIn(command),
    lines,
    lineOf: (key) => lines.lineOf(key),
  };
}
