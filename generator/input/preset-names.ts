import { InputError } from "../common/errors.js";
import { alternatives, nearest, quoted } from "../common/suggest.js";
import { PRESETS, type Preset, presetNamed } from "../spec/presets.js";

/** Other names of the curves, without case or punctuation. */
const CURVE_ALIASES: Readonly<Record<string, readonly string[]>> = {
  curve25519: ["ed25519", "edwards25519", "x25519", "ristretto255"],
  curve448: ["ed448", "edwards448", "x448"],
  secp256k1: ["k256", "p256k"],
  p256: ["secp256r1", "prime256v1", "nistp256"],
  p384: ["secp384r1", "nistp384"],
  p521: ["secp521r1", "nistp521"],
  bn254: ["bn128", "altbn128"],
  babyjubjub: ["babyjub"],
};

/** Fq is the base field of a curve, but for these: some libraries give the name to their scalar field. */
const DISPUTED_FQ = /^(pallas|vesta|secp256k1|p256)fq$/;

function squeezed(name: string): string {
  return name.toLowerCase().replace(/[\s_‐‑–−-]/g, "");
}

/** The name with a leading curve alias replaced by the presets' own name for the curve. */
function canonical(name: string): string {
  const key = squeezed(name);
  for (const [curve, aliases] of Object.entries(CURVE_ALIASES)) {
    const alias = aliases.find(
      (candidate) => key.startsWith(candidate) && /^(f[a-z])?$/.test(key.slice(candidate.length)),
    );
    if (alias) return curve + key.slice(alias.length);
  }
  return key;
}

/** The preset with this name, in any case, with any separators, and under any name of its curve. */
export function findPreset(name: string): Preset | undefined {
  const key = canonical(name);
  const wanted = DISPUTED_FQ.test(key) ? key : key.replace(/fq$/, "fp");
  return PRESETS.find((preset) => squeezed(preset.name) === wanted);
}

/** The presets of the curve with this name; none when it is not a known curve. */
export function presetsOfCurve(name: string): Preset[] {
  const key = canonical(name);
  return PRESETS.filter((preset) => /-f[pr]$/.test(preset.name) && squeezed(preset.name.slice(0, -3)) === key);
}

/** A curve has two moduli, so its name alone, or a key on it, does not say which is meant. */
export function ambiguousCurve(curve: string, subject: string): InputError {
  const problem = `${subject} is ambiguous: a curve has two moduli, the prime of its field and the order of its group.`;
  const [field, order] = presetsOfCurve(curve);
  if (field && order)
    return new InputError(problem, `Use ${field.name} for coordinates, or ${order.name} for scalars.`);
  return new InputError(
    problem,
    "It has no preset. To see both numbers: openssl ecparam -name CURVE -param_enc explicit -text",
  );
}

/** The presets that a mistyped name may stand for. */
export function presetsNear(name: string): string[] {
  const names = PRESETS.map((preset) => preset.name);
  const key = squeezed(name);
  const group = PRESETS.find(({ description }) =>
    description.includes(`group ${/^(?:modp|group)(\d\d?)$/.exec(key)?.[1]} of`),
  );
  if (group) return [group.name];
  const started = key.length < 3 ? [] : names.filter((candidate) => squeezed(candidate).startsWith(key));
  if (started.length > 0) return started;
  const curves = names.filter((candidate) => candidate.endsWith("-fp")).map((candidate) => candidate.slice(0, -3));
  const near = nearest(name, [...names, ...curves]);
  return [
    ...new Set(
      near.flatMap((word) => (presetNamed(word) ? [word] : presetsOfCurve(word).map((preset) => preset.name))),
    ),
  ];
}

/** A word that resembles no preset is quoted only when it was typed: in a file, it could be a secret. */
export function unknownPreset(name: string, typed: boolean): InputError {
  const [, curve] = DISPUTED_FQ.exec(canonical(name)) ?? [];
  if (curve !== undefined) return ambiguousCurve(curve, `${quoted(name)}, on whose meaning libraries disagree,`);
  const near = presetsNear(name);
  const list = "`limbsmith presets` lists the names.";
  if (near.length > 0)
    return new InputError(`Unknown preset ${quoted(name)}.`, `Did you mean ${alternatives(near)}? ${list}`);
  return new InputError(`${typed ? quoted(name) : "The text"} is not a number, an expression or a known preset.`, list);
}
