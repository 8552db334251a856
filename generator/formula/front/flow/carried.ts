import { at } from "../../../ir/at.js";
import { meetInBox } from "../arrays/boxes.js";
import { asStored, isSequence, stockFor, typeOfSequence } from "../arrays/making.js";
import { type Stock, storePlaces } from "../arrays/stock.js";
import type { Edge } from "../graph.js";
import type { Machine } from "../machine.js";
import type { Reason } from "../refusal.js";
import { type Nature, refined } from "../values/exacts.js";
import type { Facts } from "../values/facts.js";
import { aliasesOf, commonKeys, frozenBy, keysOf, lengthOf, link, newAggregate, UNEVEN } from "../values/heap.js";
import { makeInt } from "../values/integers.js";
import { FLAG, INT32 } from "../values/intervals.js";
import { type Absent, absentOf, blankOf, innerOf, mayBeAbsent, NOTHING, presenceOf } from "../values/maybe.js";
import { peekThrough } from "../values/picks.js";
import { canonical, contains, widened } from "../values/ranges.js";
import { inputResidue, movesTo, natureOf } from "../values/residues.js";
import { mismatch, scalarsOf } from "../values/scalars.js";
import {
  type Aggregate,
  type Cell,
  type Control,
  giveName,
  is,
  isList,
  isReference,
  type Key,
  optionsOf,
  type Reference,
  type Residue,
  type Unknown,
  type Value,
} from "../values/value.js";

interface CopyForm {
  readonly kind: "copy";
  readonly fields: Map<Key, Guess>;
  /** What it may be: arrays and objects from before the loop, and other copies that the loop carries. */
  readonly twins: Set<Aggregate>;
  readonly partners: Set<Guess>;
  frozen?: Reason | undefined;
}

interface ArrayForm {
  readonly kind: "array";
  readonly stock: Stock;
  readonly frozen: Reason | undefined;
}

/** `blank` stands for the value where the loop starts without one. */
interface MaybeForm {
  readonly kind: "maybe";
  readonly absent: Absent;
  readonly blank: Value;
  readonly inner: Guess;
}

/** What a place holds at the start of every iteration. Without a form, that is what it held before the loop. */
interface Guess {
  form?: ({ readonly kind: "scalar" } & Nature) | CopyForm | ArrayForm | MaybeForm | Unknown;
  /** In the current attempt: the value before the loop, and the one that stands for it inside. */
  before?: Value;
  inside?: Value;
}

interface Copy {
  readonly guess: Guess;
  readonly form: CopyForm;
  readonly source: Reference;
}

/**
 * What a loop carries from one iteration to the next. It is found by guessing that nothing changes, running the body,
 * and weakening each guess that the body breaks, until a run breaks none. Only that run's code is kept.
 */
export class Carried {
  private readonly machine: Machine;
  private readonly start: number;
  private readonly mark: number;
  private readonly facts: Facts;
  private readonly guesses = new Map<Cell, Guess>();
  private copies: Copy[] = [];
  private holds = true;

  constructor(machine: Machine) {
    this.machine = machine;
    this.start = machine.clock;
    this.mark = machine.mark();
    this.facts = machine.now.facts;
  }

  /** Puts the cells in the state of any iteration, and fills the edge into the loop. */
  enter(edge: Edge): void {
    const { machine } = this;
    this.copies = [];
    machine.with("code", edge.code, () => {
      for (const [cell, guess] of this.guesses) this.open(guess, cell.value, edge, cell.name);
    });
    const aliases = this.copies.map(({ source }) => aliasesOf(machine, source));
    for (const [index, { guess, form }] of this.copies.entries()) {
      const own = at(aliases, index);
      const partners = this.copies.filter((other) => form.partners.has(other.guess) || this.meets(own, other));
      const twins = [...own, ...form.twins, ...partners.map((other) => other.guess.inside as Aggregate)];
      for (const twin of twins) link(machine, guess.inside as Aggregate, twin);
    }
    for (const [cell, guess] of this.guesses) machine.set(cell, guess.inside);
  }

  /** Fills the edge back to the loop's start, and tells whether every guess held. */
  repeat(edge: Edge): boolean {
    const { machine } = this;
    [this.copies, this.holds] = [[], true];
    for (const [cell, before] of machine.valuesAt(this.mark)) {
      if (cell.born >= this.start) continue;
      const { value } = cell;
      const guess = this.guesses.get(cell) ?? { before, inside: before };
      this.guesses.set(cell, guess);
      if (cell.isLength && !guess.form && value !== guess.before) {
        storePlaces(machine, [cell.place]);
        this.weaken(guess, UNEVEN);
      }
      machine.with("code", edge.code, () => this.close(guess, value, edge));
    }
    for (const { guess, form, source } of this.copies) {
      const aliases = aliasesOf(machine, source);
      const known = form.twins.size + form.partners.size;
      const inside = guess.inside as Aggregate;
      const isNew = (twin: Aggregate): boolean => twin !== inside && !inside.twins.has(twin);
      for (const alias of aliases) if (alias.born < this.start && isNew(alias)) form.twins.add(alias);
      for (const other of this.copies) {
        if (this.meets(aliases, other) && isNew(other.guess.inside as Aggregate)) form.partners.add(other.guess);
      }
      if (form.twins.size + form.partners.size > known) this.holds = false;
    }
    return this.holds;
  }

  private meets(aliases: ReadonlySet<Aggregate>, { source }: Copy): boolean {
    this.machine.spend(optionsOf(source).length);
    return optionsOf(source).some((option) => aliases.has(option));
  }

  private weaken(guess: Guess, form: NonNullable<Guess["form"]>): void {
    guess.form = form;
    this.holds = false;
  }

  private move(edge: Edge, to: Residue | Control, value: Value): void {
    const [from] = scalarsOf(this.machine, [value])?.items ?? [];
    if (!from) throw new Error("internal error: a loop carries a scalar that is none");
    edge.moves.push(...(from.kind === "residue" ? movesTo(to as Residue, from) : [{ to: to.node, from }]));
  }

  private open(guess: Guess, before: Value, edge: Edge, name: string | undefined): Value {
    const { machine } = this;
    const { form } = guess;
    guess.before = before;
    if (form?.kind === "scalar") {
      const kind = scalarsOf(machine, [before])?.kind ?? "residue";
      const inside =
        kind === "residue"
          ? inputResidue(machine, form)
          : { kind, node: makeInt(machine, { op: "input" }, kind === "boolean" ? FLAG : INT32) };
      this.move(edge, inside, before);
      guess.inside = inside;
    } else if (form?.kind === "copy") {
      guess.inside = machine.nested(machine.now.site, () =>
        this.openCopy({ guess, form, source: before as Reference }, edge, name),
      );
    } else if (form?.kind === "array") {
      const handle = makeInt(machine, { op: "input" }, INT32);
      edge.moves.push({ to: handle, from: asStored(machine, before, form.stock).handle });
      guess.inside = { ...form, handle };
    } else if (form?.kind === "maybe") {
      const present = makeInt(machine, { op: "input" }, FLAG);
      edge.moves.push({ to: present, from: presenceOf(machine, before) });
      const value = this.open(form.inner, innerOf(before) === NOTHING ? form.blank : innerOf(before), edge, name);
      guess.inside = { kind: "maybe", absent: form.absent, present, value };
    } else {
      guess.inside = form ?? before;
    }
    giveName(guess.inside, name);
    return guess.inside;
  }

  private openCopy(copy: Copy, edge: Edge, name: string | undefined): Value {
    const { machine } = this;
    const { guess, form, source } = copy;
    const keys = keysOf(machine, source);
    if ("kind" in keys) {
      guess.form = keys;
      return keys;
    }
    const entries = keys.map((key) => {
      const field = form.fields.get(key) ?? {};
      form.fields.set(key, field);
      return [
        key,
        this.open(field, peekThrough(machine, source, key), edge, typeof key === "string" ? key : name),
      ] as const;
    });
    const { kind, isTuple } = at(optionsOf(source), 0);
    this.copies.push(copy);
    return Object.assign(newAggregate(machine, kind, entries), { frozen: form.frozen, isTuple });
  }

  private close(guess: Guess, after: Value, edge: Edge): void {
    const { machine } = this;
    const { form, before, inside } = guess;
    machine.spend(1);
    if (form ? form.kind === "unknown" : Object.is(after, inside)) return;
    if (machine.isExtended && !is(before, "unknown") && !is(after, "unknown")) {
      if (form?.kind === "maybe" || mayBeAbsent(before) || mayBeAbsent(after))
        return void this.closeMaybe(guess, after, edge);
      if (form?.kind === "array" || meetInBox([before, after]) || this.needsMemory(before, after))
        return void this.closeArray(guess, after, edge);
    }
    if (isReference(before) && isReference(after) && isList(before) === isList(after)) {
      machine.nested(machine.now.site, () => this.closeReference(guess, after, edge));
      return;
    }
    const scalars = scalarsOf(machine, [before, after]);
    if (!scalars) {
      this.weaken(guess, mismatch([before, after]));
      return;
    }
    const ends = scalars.kind === "residue" ? scalars.items : [];
    const natures = ends.map((end, index) => refined(end, index === 0 ? this.facts : machine.now.facts));
    const known = form?.kind === "scalar" ? [form] : [];
    const nature = natures.length > 0 ? natureOf([...known, ...natures]) : { range: {}, descent: 0 };
    if (known.some(({ range, descent }) => contains(range, nature.range) && descent === nature.descent))
      this.move(edge, inside as Residue | Control, after);
    else this.weaken(guess, { kind: "scalar", ...nature, range: widened(nature.range, machine.modulus) });
  }

  /** The guess for a place that holds a blank at first, and then values like this one. */
  private guessFor(value: Value): Guess {
    const { machine } = this;
    if (is(value, "array")) return { form: { kind: "array", stock: value.stock, frozen: value.frozen } };
    const keys = isReference(value) ? keysOf(machine, value) : undefined;
    if (keys && !("kind" in keys)) {
      const fields = new Map(keys.map((key) => [key, this.guessFor(peekThrough(machine, value as Reference, key))]));
      return { form: { kind: "copy", fields, twins: new Set(), partners: new Set() } };
    }
    const scalars = scalarsOf(machine, [value]);
    const range = scalars?.kind === "residue" ? canonical(machine.modulus) : {};
    return scalars ? { form: { kind: "scalar", range, descent: 0 } } : {};
  }

  private closeMaybe(guess: Guess, after: Value, edge: Edge): void {
    const { machine } = this;
    const { form, before, inside } = guess;
    const old = form?.kind === "maybe" ? form : undefined;
    const absent = absentOf([before, inside, after]);
    const model = [innerOf(before), innerOf(after)].find((value) => value !== NOTHING) ?? NOTHING;
    if (!old || (old.blank === NOTHING && model !== NOTHING)) {
      const inner = innerOf(before) === NOTHING ? this.guessFor(model) : {};
      this.weaken(guess, { kind: "maybe", absent, blank: blankOf(machine, model), inner });
    } else if (absent !== old.absent) {
      this.weaken(guess, { ...old, absent });
    } else if (is(inside, "maybe")) {
      edge.moves.push({ to: inside.present, from: presenceOf(machine, after) });
      this.close(old.inner, innerOf(after) === NOTHING ? inside.value : innerOf(after), edge);
    }
  }

  private needsMemory(before: Value, after: Value): boolean {
    if (!isSequence(before) || !isSequence(after) || typeOfSequence(before) !== typeOfSequence(after)) return false;
    if (!isList(before) || !isList(after)) return true;
    const lengths = [before, after].map((list) => lengthOf(this.machine, list));
    return lengths.every((length) => typeof length === "number") && lengths[0] !== lengths[1];
  }

  private closeArray(guess: Guess, after: Value, edge: Edge): void {
    const { machine } = this;
    const { form, before, inside } = guess;
    const old = form?.kind === "array" ? form : undefined;
    const stock = old?.stock ?? stockFor(machine, [before, after]);
    const { handle, frozen } = asStored(machine, after, stock);
    if (!old || (frozen && !old.frozen)) {
      this.weaken(guess, { kind: "array", stock, frozen: frozen ?? asStored(machine, before, stock).frozen });
    } else if (is(inside, "array")) {
      if (handle !== inside.handle) machine.now.escapes++;
      edge.moves.push({ to: inside.handle, from: handle });
    }
  }

  private closeReference(guess: Guess, after: Reference, edge: Edge): void {
    const { machine } = this;
    const { form } = guess;
    const before = guess.before as Reference;
    const frozen = [before, after]
      .flatMap(optionsOf)
      .map((option) => frozenBy(machine, option))
      .find(Boolean);
    if (form?.kind !== "copy") {
      this.weaken(guess, { kind: "copy", fields: new Map(), twins: new Set(), partners: new Set(), frozen });
      return;
    }
    const keys = commonKeys([[...form.fields.keys()], keysOf(machine, after)]);
    if ("kind" in keys) {
      this.weaken(guess, keys);
      return;
    }
    if (frozen && !form.frozen) this.weaken(guess, Object.assign(form, { frozen }));
    for (const [key, field] of form.fields) this.close(field, peekThrough(machine, after, key), edge);
    this.copies.push({ guess, form, source: after });
  }
}
