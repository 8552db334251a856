/**
 * What the branches that were taken say. A fact bounds a sum of exact integers, so `a >= b` also bounds `P - b + a`.
 * It is about nodes, which never change, so it holds until its path meets another.
 */
import type { Exact, Int, Node, Term } from "../graph.js";
import { constantForm, type Linear, only, plus, times } from "./linear.js";
import { intersection, negated, point, type Range, sum, union } from "./ranges.js";

export interface Fact {
  readonly key: string;
  readonly range: Range;
}

/** A list that paths share, with the newest fact first. */
export type Facts = (Fact & { readonly older: Facts; readonly count: number }) | undefined;

const MAX_PARTS = 4;

const ids = new WeakMap<Node, number>();
const forms = new WeakMap<Exact, Linear<Exact>>();
const claims = new WeakMap<Int, { readonly ifTrue: readonly Fact[]; readonly ifFalse: readonly Fact[] }>();
let lastId = 0;

function idOf(node: Node): number {
  if (!ids.has(node)) ids.set(node, ++lastId);
  return ids.get(node) ?? 0;
}

function formOf(node: Exact): Linear<Exact> {
  return node.op === "bigint" ? constantForm(node.value) : (forms.get(node) ?? only(node));
}

/** Notes what a new sum, difference or multiple is made of. */
export function noteForm(node: Exact, operator: "+" | "-" | "*", left: Exact, right: Exact): void {
  const [a, b] = [formOf(left), formOf(right)];
  const form = operator === "*" ? times(a, b) : plus(a, operator === "+" ? 1n : -1n, b);
  if (form && form.parts.size <= MAX_PARTS) forms.set(node, form);
}

/** The same key serves a sum and its negative, with any constant. */
function keyOf({ parts }: Linear<Exact>): { key: string; isNegated: boolean } {
  const sorted = [...parts].map(([node, multiple]) => ({ id: idOf(node), multiple })).sort((a, b) => a.id - b.id);
  const isNegated = (sorted[0]?.multiple ?? 0n) < 0n;
  return { key: sorted.map(({ id, multiple }) => `${isNegated ? -multiple : multiple}*${id}`).join(), isNegated };
}

function find(facts: Facts, key: string, until?: Facts): Range | undefined {
  for (let fact = facts; fact && fact !== until; fact = fact.older) if (fact.key === key) return fact.range;
  return undefined;
}

function including(facts: Facts, added: readonly Fact[]): Facts {
  return added.reduce<Facts>((older, { key, range }) => ({ key, range, older, count: (older?.count ?? 0) + 1 }), facts);
}

/** That the integer is in the range. */
export function boundFact(node: Exact, range: Range): Fact {
  const form = formOf(node);
  const { key, isNegated } = keyOf(form);
  const shifted = sum(range, point(-form.constant));
  return { key, range: isNegated ? negated(shifted) : shifted };
}

export function zeroFact(term: Term): Fact {
  return { key: `zero ${idOf(term)}`, range: {} };
}

/** The part of the range that the facts leave to the integer. */
export function narrowed(facts: Facts, node: Exact, range: Range): Range {
  const form = formOf(node);
  if (form.parts.size === 0) return point(form.constant);
  if (!facts || ![...form.parts.keys()].every((part) => ids.has(part))) return range;
  const { key, isNegated } = keyOf(form);
  const known = find(facts, key);
  return known ? intersection(range, sum(isNegated ? negated(known) : known, point(form.constant))) : range;
}

export function isKnownZero(facts: Facts, term: Term): boolean {
  return ids.has(term) && find(facts, zeroFact(term).key) !== undefined;
}

export function knownFlag(facts: Facts, flag: Int): boolean | undefined {
  if (flag.low === flag.high) return flag.low !== 0;
  const range = ids.has(flag) ? find(facts, `flag ${idOf(flag)}`) : undefined;
  return range && range.low === 1n;
}

/** Notes what a comparison says either way. */
export function claim(flag: Int, ifTrue: readonly Fact[], ifFalse: readonly Fact[]): Int {
  claims.set(flag, { ifTrue, ifFalse });
  return flag;
}

/** The facts where a flag, which is 0 or 1, has the given value. */
export function assuming(facts: Facts, flag: Int, holds: boolean, depth = 16): Facts {
  const own = { key: `flag ${idOf(flag)}`, range: point(BigInt(holds)) };
  const known = including(facts, [own, ...(claims.get(flag)?.[holds ? "ifTrue" : "ifFalse"] ?? [])]);
  if (flag.op !== "binary") return known;
  const { operator, left, right } = flag;
  if (depth === 0 || [left, right].some(({ low, high }) => low < 0 || high > 1)) return known;
  if (operator === "^" && right.low === 1) return assuming(known, left, !holds, depth - 1);
  if (operator !== (holds ? "&" : "|")) return known;
  return assuming(assuming(known, left, holds, depth - 1), right, holds, depth - 1);
}

function sharedPart(a: Facts, b: Facts): Facts {
  let [x, y] = [a, b];
  while (x && y && x !== y) [x, y] = x.count > y.count ? [x.older, y] : [x, y.older];
  return x && y;
}

/** What holds on every one of the paths. */
export function commonFacts(paths: readonly Facts[]): Facts {
  return paths.reduce((a, b) => {
    const shared = sharedPart(a, b);
    const kept = new Map<string, Fact | undefined>();
    for (let fact = a; fact && fact !== shared; fact = fact.older) {
      const { key, range } = fact;
      if (kept.has(key)) continue;
      const other = find(b, key, shared);
      const differs = key.startsWith("flag") && other?.low !== range.low;
      kept.set(key, other && !differs ? { key, range: union(range, other) } : undefined);
    }
    return including(
      shared,
      [...kept.values()].flatMap((fact) => fact ?? []),
    );
  });
}
