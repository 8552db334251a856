import { bitLength } from "../common/integers.js";
import { ffdhePrime, modpPrime } from "./dh-groups.js";

/** A modulus that is known by name. */
export interface Preset {
  readonly name: string;
  readonly description: string;
  readonly bits: number;
  readonly value: bigint;
}

function preset(name: string, description: string, value: bigint): Preset {
  return { name, description, bits: bitLength(value), value };
}

/** A Diffie-Hellman group, whose prime is computed when it is first read. */
function group(name: string, description: string, bits: number, compute: () => bigint): Preset {
  let value: bigint | undefined;
  return {
    name,
    description,
    bits,
    get value(): bigint {
      value ??= compute();
      return value;
    },
  };
}

function modp(bits: number, id: number, offset: number): Preset {
  return group(`modp${bits}`, `Diffie-Hellman group ${id} of RFC 3526`, bits, () => modpPrime(bits, offset));
}

function ffdhe(bits: number, offset: number): Preset {
  return group(`ffdhe${bits}`, "Diffie-Hellman group of RFC 7919 (TLS)", bits, () => ffdhePrime(bits, offset));
}

// The fields that two curves share.
const BN254_FP = 0x30644e72e131a029b85045b68181585d97816a916871ca8d3c208c16d87cfd47n;
const BN254_FR = 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n;
const BLS12_381_FR = 0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001n;
const PALLAS_FP = 2n ** 254n + 0x224698fc094cf91b992d30ed00000001n;
const VESTA_FP = 2n ** 254n + 0x224698fc0994a8dd8c46eb2100000001n;

/**
 * Every preset. For a curve, `-fp` is the field of the coordinates and `-fr` the prime order of the group.
 * Of presets with one value, the first names it in a module's header.
 */
export const PRESETS: readonly Preset[] = [
  preset("curve25519-fp", "Curve25519 and Ed25519 base field", 2n ** 255n - 19n),
  preset("curve25519-fr", "Curve25519 and Ed25519 scalar field", 2n ** 252n + 0x14def9dea2f79cd65812631a5cf5d3edn),
  preset("secp256k1-fp", "secp256k1 base field", 2n ** 256n - 2n ** 32n - 977n),
  preset("secp256k1-fr", "secp256k1 scalar field", 2n ** 256n - 0x14551231950b75fc4402da1732fc9bebfn),
  preset("p256-fp", "NIST P-256 base field", 2n ** 256n - 2n ** 224n + 2n ** 192n + 2n ** 96n - 1n),
  preset("p256-fr", "NIST P-256 scalar field", 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n),
  preset("p384-fp", "NIST P-384 base field", 2n ** 384n - 2n ** 128n - 2n ** 96n + 2n ** 32n - 1n),
  preset("p384-fr", "NIST P-384 scalar field", 2n ** 384n - 0x389cb27e0bc8d220a7e5f24db74f58851313e695333ad68dn),
  preset("p521-fp", "NIST P-521 base field", 2n ** 521n - 1n),
  preset(
    "p521-fr",
    "NIST P-521 scalar field",
    2n ** 521n - 0x5ae79787c40d069948033feb708f65a2fc44a36477663b851449048e16ec79bf7n,
  ),
  preset("curve448-fp", "Curve448 and Ed448 base field", 2n ** 448n - 2n ** 224n - 1n),
  preset(
    "curve448-fr",
    "Curve448 and Ed448 scalar field",
    2n ** 446n - 0x8335dc163bb124b65129c96fde933d8d723a70aadc873d6d54a7bb0dn,
  ),
  preset("bn254-fp", "BN254 (alt_bn128) base field", BN254_FP),
  preset("bn254-fr", "BN254 (alt_bn128) scalar field", BN254_FR),
  preset(
    "bls12-381-fp",
    "BLS12-381 base field",
    0x1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaabn,
  ),
  preset("bls12-381-fr", "BLS12-381 scalar field", BLS12_381_FR),
  preset(
    "bls12-377-fp",
    "BLS12-377 base field",
    0x1ae3a4617c510eac63b05c06ca1493b1a22d9f300f5138f1ef3622fba094800170b5d44300000008508c00000000001n,
  ),
  preset("bls12-377-fr", "BLS12-377 scalar field", 0x12ab655e9a2ca55660b44d1e5c37b00159aa76fed00000010a11800000000001n),
  preset("pallas-fp", "Pallas base field, Vesta scalar field", PALLAS_FP),
  preset("vesta-fp", "Vesta base field, Pallas scalar field", VESTA_FP),
  preset("pallas-fr", "Pallas scalar field, the same as vesta-fp", VESTA_FP),
  preset("vesta-fr", "Vesta scalar field, the same as pallas-fp", PALLAS_FP),
  preset("grumpkin-fp", "Grumpkin base field, the same as bn254-fr", BN254_FR),
  preset("grumpkin-fr", "Grumpkin scalar field, the same as bn254-fp", BN254_FP),
  preset("babyjubjub-fp", "Baby Jubjub base field, the same as bn254-fr", BN254_FR),
  preset(
    "babyjubjub-fr",
    "Baby Jubjub scalar field",
    0x60c89ce5c263405370a08b6d0302b0bab3eedb83920ee0a677297dc392126f1n,
  ),
  preset("jubjub-fp", "Jubjub base field, the same as bls12-381-fr", BLS12_381_FR),
  preset("jubjub-fr", "Jubjub scalar field", 0xe7db4ea6533afa906673b0101343b00a6682093ccc81082d0970e5ed6f72cb7n),
  preset("stark252", "Starknet and Cairo field", 2n ** 251n + 17n * 2n ** 192n + 1n),
  preset("goldilocks", "Goldilocks field", 2n ** 64n - 2n ** 32n + 1n),
  preset("babybear", "BabyBear field", 15n * 2n ** 27n + 1n),
  preset("koalabear", "KoalaBear field", 2n ** 31n - 2n ** 24n + 1n),
  preset("mersenne31", "Mersenne-31 field", 2n ** 31n - 1n),
  modp(1536, 5, 741_804),
  modp(2048, 14, 124_476),
  modp(3072, 15, 1_690_314),
  modp(4096, 16, 240_904),
  modp(6144, 17, 929_484),
  modp(8192, 18, 4_743_158),
  ffdhe(2048, 560_316),
  ffdhe(3072, 2_625_351),
  ffdhe(4096, 5_736_041),
  ffdhe(6144, 15_705_020),
  ffdhe(8192, 10_965_728),
];

/** The preset with exactly this name. */
export function presetNamed(name: string): Preset | undefined {
  return PRESETS.find((candidate) => candidate.name === name);
}

/** The preset with this value. */
export function presetEqualTo(value: bigint): Preset | undefined {
  const bits = bitLength(value);
  return PRESETS.find((candidate) => candidate.bits === bits && candidate.value === value);
}
