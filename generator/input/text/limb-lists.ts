import { InputError } from "../../common/errors.js";

const LIMB = String.raw`-?\d\w{0,80}`;
const HEX_LIMB = String.raw`0x\w{1,80}`;
const LISTS: readonly RegExp[] = [
  new RegExp(String.raw`[[{]\s*${LIMB}(?:\s*,\s*${LIMB})+[\s,]*[\]}]`),
  new RegExp(String.raw`^[^,]*?(?<!pow)(?:^|\()\s*${HEX_LIMB}(?:\s*,\s*${HEX_LIMB})+[\s,);]*$`, "i"),
];

/** Whether a value is an array of numbers, alone or in a call. */
export function isLimbList(text: string): boolean {
  return LISTS.some((list) => list.test(text));
}

export function limbListError(): InputError {
  return new InputError(
    "A list of limbs is ambiguous: their order is unknown, and so is their width.",
    "Write one number: the limbs in hex at their full width, the most significant first, after a single 0x.",
  );
}
