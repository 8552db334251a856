/** The tables that docs/performance.md has, and how much of each. The rest is only printed. */

export interface Excerpt {
  /** Matches the name of each row that is kept. */
  readonly rows?: RegExp;
  /** Matches the heads of the columns that are left out, besides the targets. */
  readonly without?: RegExp;
}

export const PAGE: Readonly<Record<string, Excerpt>> = {
  mul: {
    rows: /^(babybear|bn254-fr|curve25519-fp|random even 256-bit .*|`createMontgomery`.*|bls12-381-fp|modp2048)$/,
    without: /^(noble|bn\.js)$/,
  },
  engines: { rows: /^`mul`/, without: /wide|forbidden|^Node 20\.\d+$/ },
  "engine-powers": { rows: /\b(254|1024|2048|4096)\b/, without: /wide/ },
  formulas: {},
  libraries: {},
  kinds: {},
  "formula-costs": {},
  vectors: { rows: /^(`vectorMul`|`ntt`)$/ },
  bigint: { rows: /^Poseidon/ },
  timing: {
    rows: /^(`inv`|`pow`, secret exponent|`toBytesBE`, Bun|Control: `powVartime`)(, [\w-]+)?$/,
    without: /^Samples$/,
  },
};
