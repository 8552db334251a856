import { InputError } from "../../common/errors.js";
import { bitLength } from "../../common/integers.js";
import type { Candidate, Reading } from "../candidates.js";

/** A time, the type, the tests, their number, the size, the generator and the modulus. */
const RECORD = /^[ \t]*\d{14}[ \t]+(\d)[ \t]+\d+[ \t]+\d+[ \t]+(\d+)[ \t]+[\da-f]+[ \t]+(\S.*)$/i;
/** A record of this type holds a candidate for (p − 1)/2. */
const SOPHIE_GERMAIN = "4";

function readRecord(size: number, digits: string, line: number): Reading {
  const value = /^[\da-f]+$/i.test(digits) ? BigInt(`0x${digits}`) : 0n;
  // OpenSSH gives the place of the top bit, and some other programs the length.
  if (value > 0n && [size, size + 1].includes(bitLength(value))) return { value, form: "a line of an SSH moduli file" };
  throw new InputError(
    `Line ${line} of the SSH moduli file announces ${size + 1} bits, but does not end in a hex number of that size.`,
    "Copy the whole line, in one piece.",
  );
}

/** The moduli of a file like /etc/ssh/moduli; undefined for any other text. */
export function sshModuliCandidates(text: string): Candidate[] | undefined {
  const candidates = text.split("\n").flatMap((record, index): Candidate[] => {
    const [, type, size, digits] = RECORD.exec(record) ?? [];
    if (digits === undefined) return [];
    const line = index + 1;
    const read = (): Reading => readRecord(Number(size), digits.trim(), line);
    return [type === SOPHIE_GERMAIN ? { name: "candidate", role: "other", line, read } : { line, read }];
  });
  return candidates.length > 0 ? candidates : undefined;
}
