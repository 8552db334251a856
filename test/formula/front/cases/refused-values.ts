import { mod } from "limbsmith/formula";

export const noModulus = (a: bigint) => mod(a);
export const mixesTypes = (a: bigint) => a * 2;
export const fraction = (n: number) => n / 2;
export const fractionalConstant = (n: number) => n + 0.5;
export const pastThirtyTwoBits = (flag: boolean) => (flag ? 2 ** 31 : 0);
export const badConstant = () => BigInt("twelve");
export const twoTypes = (a: bigint, n: number, flag: boolean) => (flag ? a : n);
export const pastTheEnd = (v: [bigint, bigint]) => v[2];
export const misspelt = (flag: boolean) => flog;
export const chance = () => Math.random();
export const chosenFunction = (a: bigint, flag: boolean) => (flag ? () => a : () => -a)();

export function sometimesNothing(a: bigint, flag: boolean) {
  if (flag) return a;
}

export function tooEarly(a: bigint) {
  a = later;
  const later = 1n;
  return a;
}

export function assignsAConstant(a: bigint) {
  const c = a;
  c = 1n;
  return c;
}
