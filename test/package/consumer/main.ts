/** A user's code. It is compiled, as an ES module and as CommonJS, in projects that have installed the package. */
import { generate, verify } from "limbsmith";
import { inv, mod, pow } from "limbsmith/formula";
import { createMontgomery } from "limbsmith/generated/bits256";
import * as fr from "limbsmith/generated/bn254-fr";
import * as frWasm from "limbsmith/generated/bn254-fr-wasm";
import * as fp from "limbsmith/generated/p256-fp.js";
import { bigintField, limbField } from "limbsmith/noble";
import { BarrettContext, MontgomeryContext } from "limbsmith/reference";

// @ts-expect-error: an element belongs to its modulus, which also shows that the types are not `any`
export const foreign: fr.Element = fp.create();

export async function results(): Promise<string> {
  // WebAssembly makes the generator load its assembler, which it does on demand.
  const { code } = await generate({ modulus: 1009n, wasm: true });
  const Fp = limbField(fp);
  return [
    (await verify(code)).ok,
    fr.modPow(2n, 10n),
    frWasm.modPow(2n, 11n),
    frWasm.backend(),
    createMontgomery(1009n).modPow(2n, 10n),
    fp.toBigInt(Fp.mul(Fp.create(6n), 7n)),
    bigintField(fr).pow(3n, 4n),
    new MontgomeryContext(1009n).exp(2n, 11n),
    new BarrettContext(1000n).reduce(123456n),
    mod(-1n, 7n),
    inv(3n, 7n),
    pow(2n, 5n, 7n),
  ].join(" ");
}
