/**
 * A case is declarations and then, after `---`, the body of a function of `a`, `b` (bigints), `v` (three bigints), `n`
 * (0 to 4), `flag` and `k` (up to three bytes).
 */
export type Cases = Readonly<Record<string, string>>;

const FIELD = `class F {
  static ZERO = new F(0n);
  constructor(readonly value: bigint) {}
  add(other: F) { return new F((this.value + other.value) % P); }
  mul(other: F | bigint) { return new F((this.value * (other instanceof F ? other.value : other)) % P); }
}`;

export const CLASSES: Cases = {
  "methods and statics": `${FIELD} --- return new F(a).mul(b).add(F.ZERO).mul(new F(a)).value;`,
  "instances across a branch": `${FIELD} --- let x = F.ZERO; if (flag) x = new F(a); return (n > 2 ? x : x.mul(b)).add(x).value;`,
  "instances across a loop": `${FIELD} --- let x = F.ZERO; for (let i = 0; i < n; i++) x = x.mul(b).add(new F(a)); return x.value;`,
  "instances by a run-time index": `${FIELD} --- return [new F(a), F.ZERO, new F(b)][n % 3].mul(3n).value;`,
  "an instance that changes in a loop": `class Sum { total = 0n; count = 0; add(x: bigint) { this.total += x; this.count++; return this; } } ---
    const sum = new Sum(); for (const byte of k) sum.add(a).add(BigInt(byte)); return [sum.total, sum.count];`,
  "frozen instances": `class Q { constructor(x: bigint) { this.x = x; Object.freeze(this); } } const ONE = new Q(1n); ---
    let q = ONE; for (let i = 0; i < n; i++) q = flag ? new Q(q.x * a) : new Q(q.x + b); return q.x;`,
  "an instance as a result": `class Q { #hidden = 1n; y = this.#hidden; constructor(public x: bigint) {} } --- return new Q(a);`,
  "getters and setters": `class Box { #x = 1n; get x() { return this.#x * 2n; } set x(to) { this.#x = to + 1n; } static get two() { return 2n; } } ---
    const box = new Box(); if (flag) box.x = a; box.x += Box.two; return box.x;`,
  "private methods": `class A { static #k = 5n; #x; constructor(x) { this.#x = x; } #twice() { return 2n * this.#x; } get #next() { return this.#x + 1n; }
    static #scale(x) { return x * A.#k; } run(other) { return A.#scale(this.#twice() + other.#next); } static has(o) { return #x in o && #twice in o; } }
    const SEVEN = new A(7n); --- return [new A(a).run(SEVEN), SEVEN.run(new A(b)), A.has(SEVEN), A.has({})];`,
  "private names of two classes": `class A { #x = 1n; a() { return this.#x; } } class B extends A { #x = 2n; b() { return this.#x; } } const o = new B(); ---
    return o.a() * a + o.b() * b + new B().b();`,
  inheritance: `class A { z = 3n; constructor(x) { this.x = x; } f() { return this.x * this.g(); } g() { return 1n; } static make(x) { return new this(x); } get w() { return this.x; } }
    class B extends A { y = this.z + 1n; constructor(x) { super(x + 1n); } g() { return super.g() + this.y; } get w() { return super.w * 2n; } static make(x) { return super.make(-x); } }
    class C extends B {} ---
    const c = C.make(a); return [c.f(), c.w, c instanceof A, c instanceof C, A.make(b) instanceof B, c.constructor === C, c.constructor.name === "C"];`,
  "new.target": `class A { constructor() { this.scale = new.target.scale; } static scale = 2n; } class B extends A { static scale = 3n; }
    function G() { return new.target ? { made: true } : { made: false }; } --- return [new A().scale * a, new B().scale * a, new G().made, G().made];`,
  "static blocks and arrow fields": `class A { static table = []; static { for (var i = 0n; i < 3n; i++) this.table.push(i * i); } x = 2n; times = (y) => this.x * y; } const o = new A(); ---
    const { times } = new A(); return times(a) + o.times(b) + A.table[n % 3];`,
  "a class from a factory": `const make = (c) => class { times(x) { return c * x; } }; const Three = make(3n); --- return new Three().times(a) + new (make(b))().times(a);`,
  "constructor functions": `function Pt(x) { if (!(this instanceof Pt)) return new Pt(x); this.x = x; }
    Pt.prototype.double = function () { return new Pt(this.x * 2n); }; Pt.unit = Pt(1n);
    function Sub(x) { Pt.call(this, x + 1n); } Sub.prototype = Object.create(Pt.prototype, { constructor: { value: Sub } }); ---
    let p = Pt(a); for (let i = 0; i < n; i++) p = p.double(); return [p.x + new Sub(b).double().x + Pt.unit.x, new Sub(a) instanceof Pt];`,
  "helpers in the style of compilers": `const state = new WeakMap();
    const read = (self, map) => { if (!map.has(self)) throw new TypeError("private"); return map.get(self); };
    const field = (o, key, value) => key in o ? Object.defineProperty(o, key, { enumerable: true, configurable: true, writable: true, value }) : (o[key] = value);
    const inherit = (d, b) => { Object.setPrototypeOf(d, b); function T() { this.constructor = d; } T.prototype = b.prototype; d.prototype = new T(); };
    function A(x) { state.set(this, x); field(this, "y", x + 1n); } A.prototype.get = function () { return read(this, state) * this.y; };
    function B() { return A.apply(this, arguments) || this; } inherit(B, A); const two = new B(2n); ---
    const list = (o) => { const it = o[Symbol.iterator](), out = []; let r; try { while (!(r = it.next()).done) out.push(r.value); } finally { if (r && !r.done && it.return) it.return(); } return out; };
    return [two.get() * a, list(v)];`,
  "Symbol.hasInstance and valueOf": `class Even { static [Symbol.hasInstance](x) { return x % 2 === 0; } } class W { constructor(x) { this.x = x; } valueOf() { return this.x; } } ---
    return [n instanceof Even, new W(a) * new W(b) + 1n, BigInt(new W(a)), -new W(b)];`,
};

export const OBJECTS: Cases = {
  "objects with methods": `const F = { p: P, add(x, y) { return (x + y) % this.p; }, twice(x) { return this.add(x, x); }, get one() { return 1n; } };
    const G = { __proto__: F, twice(x) { return super.twice(x) + this.one; } }; --- return G.twice(a) + { ...F }.twice(b);`,
  "call, apply and bind": `function f(x, y) { return this.c * x + y; } const o = { c: 3n }; const g = f.bind(o, 2n); ---
    return [f.call(o, a, b), f.apply({ c: a }, v), g(a), f.bind({ c: b })(a, a), Reflect.apply(f, o, v), f.length, v.map(function (x) { return x * this.c; }, o)];`,
  arguments: `function sum() { let s = 0n; for (var i = 0; i < arguments.length; i++) s += arguments[i]; return s; }
    function rest(x) { var y = arguments.length > 1 && arguments[1] !== undefined ? arguments[1] : 5n; return [x * y, Array.prototype.slice.call(arguments, 1).length, Array.isArray(arguments)]; } ---
    return [sum(a, b, ...v), rest(a), rest(a, b)];`,
  typeof: `const u = undefined; --- return [a, n, flag, v, k, {}, null, u, "x", () => 1, class {}, BigInt, Symbol.iterator, \`\${a}\`].map((x) => (typeof x).length).concat((typeof nowhere).length);`,
  "tests of type": `--- return [Array.isArray(v), Array.isArray(k), k instanceof Uint8Array, v instanceof Array, v instanceof Object, ArrayBuffer.isView(k), k.constructor.name === "Uint8Array",
    k.BYTES_PER_ELEMENT, Number.isSafeInteger(n), Number.isInteger(a), Object.prototype.toString.call(v) === "[object Array]", Object.prototype.toString.call(a) === "[object BigInt]"];`,
  "methods borrowed for bytes": `--- const copy = Array.prototype.slice.call(k); copy.push(1000); return [copy, [].map.call(k, (x) => x * 300), k.byteLength, Object.isFrozen({}), Object.isFrozen(a)];`,
  "instances in an array of run-time length": `class Q { #n = 0; constructor(x) { this.x = x; } bump(y) { this.x += y; this.#n++; } get n() { return this.#n; } } ---
    const all = Array.from(k, (byte) => new Q(a * BigInt(byte))); for (const byte of k) all[byte % all.length].bump(b); return all.map((q) => [q.x, q.n, q instanceof Q]);`,
  "fields that come and go": `--- const o = {}; o.x = a; o["y"] = b; o[1] = 2n; delete o.x; o.z ??= a; o.y ??= a; o.x = 7n;
    return [Object.values(o), Object.keys(o).join() === "1,y,z,x", "x" in o, "w" in o, "toString" in o, o.w === undefined, Object.hasOwn(o, "y"), o.hasOwnProperty("w")];`,
  "a field made on both paths": `--- const o = {}; if (flag) o.x = a; else o.x = b; return o.x;`,
  "functions of Object": `const base = Object.freeze({ x: 1n, y: 2n }); ---
    const o = Object.assign({}, base, { y: a }, null); Object.defineProperty(o, "hidden", { value: b }); Object.defineProperty(o, "twice", { get() { return this.y * 2n; }, enumerable: true });
    const { x, ...others } = o;
    return [Object.fromEntries(Object.entries(o).map(([key, value]) => [key + key, value + 1n])), o.hidden, others, Object.getPrototypeOf(o) === Object.prototype];`,
  "null and ?.": `const none = null; const o = { p: { f: (x) => x + 1n }, q: null }; ---
    return [none?.x.y.z ?? a, o.q?.f(a) ?? b, o.p?.f(a), o.p.g?.(a) ?? 3n, o?.["p"].f?.(b), none == undefined, none === undefined, a == null, void 0 === o.r, v[5] ?? 1n, (a, b)];`,
  "loose equality": `--- return [n == 2n, BigInt(n) != 3, flag == 1, n == "4", 0n == "", a % P == 0, n + flag];`,
  "the end of an array": `--- return [v[n] === undefined, k[n] == null, void 0 !== v[n - 1], v[3] === undefined, new Array(2)[0] === undefined];`,
  identity: `const A = { x: 1n }, B = { x: 1n }; const same = (p, q) => p === q; --- const o = { x: a }; return [same(A, A), same(A, B), same(o, o), same(o, A), same(same, same), Object.is(o, B)];`,
  symbols: `const S = Symbol("s"); const o = { [S]: 4n, [Symbol.for("t")]: 5n }; --- return [o[S] * a + o[Symbol.for("t")], Object.keys(o).length, { ...o }[S], Symbol("s") === S];`,
  enums: `enum Mode { A, B = 5, C, D = C * 2 } enum Name { X = "x" } --- return [Mode.C, Mode.D, Mode[5] === "B", Name.X === "x", n === Mode.A ? a : b];`,
  "maps and sets": `const key = {}; const table = new Map([["a", 2n], [3n, 4n], [key, 5n]]); const seen = new Set([1, 2]); const weak = new WeakMap([[key, 6n]]); ---
    const own = new Map(table); own.set("a", a).set(3, b); own.delete(3n); if (flag) own.set(3, a * b); let sum = 0n;
    for (const [, value] of own) sum = sum * 3n + value; own.forEach((value) => { sum += value; });
    return [sum, own.size, table.get(3n), weak.get(key), weak.has({}), seen.has(2), [...new Set([3, 3, 4])], Array.from(table.values())];`,
  "an iterable of one's own": `class Range { constructor(to) { this.to = to; } [Symbol.iterator]() { let i = 0n; return { next: () => ({ done: i >= this.to, value: i++ }) }; } } ---
    let s = 0n; for (const i of new Range(40n)) s = s * a + i; const [x, y] = new Range(9n); return [s, x, y, [...new Range(2n)], [...v.keys()]];`,
  "searching arrays": `const sizes = [3, 5, 7]; --- const w = [...v]; const cut = w.splice(1, 1, a, b); w.length = 3;
    return [sizes.includes(n), sizes.indexOf(n + 1), sizes.lastIndexOf(5), sizes.findIndex((x) => x > n + 3), sizes.find((x) => x > 4), v.flatMap((x) => [x, [x]]).flat(2), cut, w,
      [3, 10, 2].sort(), sizes.toSorted((x, y) => y - x), v.with(1, a), v.toReversed(), [...Array(2)].map(() => a), Array.from({ length: 2, 0: a }, (x) => x ?? b), v[BigInt(n % 3)]];`,
  "pure built-ins": `const HEX = /^0x([\\da-f]+)$/i; const words = Uint32Array.of(7, 9); ---
    return [BigInt("0x" + HEX.exec("0xFF")[1].toLowerCase()) * a, parseInt("101", 2), Math.ceil(Math.log2(1000)), "a-b".replace(/-/g, "").length, JSON.parse('{"x":[1]}').x, (255).toString(16).charCodeAt(0),
      atob("AQI=").codePointAt(1), BigInt.asUintN(8, -1n), Number.MAX_SAFE_INTEGER > 1, String(12n).repeat(2).length, words[n & 1], [1, [2]].toString().length, ["1", "2"].map(BigInt)];`,
};

const MEMO = `const memo = new WeakMap(), G = { x: 3n, inner: { y: 2n } }, of = (x) => ({ x, inner: { y: x + 1n } });
  const remembered = (f) => (key, ...rest) => { const kept = memo.get(key); if (kept !== undefined) return kept;
    const made = f(key, ...rest); memo.set(key, made); return made; };
  const area = remembered((p, scale = 1n) => ({ size: p.x * p.inner.y * scale }));`;

export const STATE: Cases = {
  "a descriptor that inherits its parts": `const shown = { enumerable: true }; ---
    return Object.defineProperty({ x: a }, "y", Object.assign(Object.create(shown), { value: b }));`,
  "a memo of an object that may be top-level data": `${MEMO} ---
    let p = flag ? G : of(a), sum = 0n; for (const byte of k) { sum += area(p).size * area(p).size; if (byte & 1) p = of(sum % P); }
    return [sum, area([G, p][n & 1]).size, area(G).size];`,
  "a set of the objects that have passed a check": `const passed = new WeakSet();
    class Q { constructor(x) { this.x = x; Object.freeze(this); }
      check() { const q = this; if (q.x === 0n) return; if (passed.has(q)) return; if (q.x % 3n === 0n) throw new RangeError("a multiple"); passed.add(q); } }
    const [GOOD, BAD, TRUSTED] = [new Q(1n), new Q(3n), new Q(6n)]; passed.add(TRUSTED); ---
    const q = flag ? new Q(a) : [GOOD, BAD, TRUSTED][n % 3]; q.check(); q.check(); return q.x * b;`,
  "a memo that asks before it gets": `const kept = new WeakMap(), G = { x: 2n }, H = { x: 5n }; kept.set(H, 9n);
    function cube(p) { if (kept.has(p)) { return kept.get(p); } const c = p.x ** 3n; kept.set(p, c); return c; } ---
    const p = flag ? { x: a } : n & 1 ? G : H; return cube(p) + cube(p);`,
  "a cache that is looked up into a variable": `const kept = new WeakMap(); const scaler = (c) => (x) => c * x;
    class F { constructor(c) { this.c = c; } scale(x) { let f = kept.get(this); if (!f) kept.set(this, (f = scaler(this.c))); return f(x); } }
    let saved; function twice(x) { var t = saved; if (t === undefined) { t = saved = [2n]; } return t[0] * x; }
    const [G, H] = [new F(3n), new F(5n)]; --- return (flag ? G.scale(a) : H.scale(G.scale(b))) + twice(a);`,
  "whether a value is a Buffer": `--- return [Buffer.isBuffer(a), Buffer.isBuffer(v), v instanceof Buffer, Buffer.isBuffer(flag ? a : undefined)];`,
  "a sentinel object": `const O = { x: 0n }, I = { x: 1n }; const mul = (p, q) => (p === I ? q : q === I ? p : p === O ? O : { x: p.x * q.x + 1n }); ---
    let p = flag ? I : { x: 1n }; for (const byte of k) p = byte === 0 ? O : mul(p, byte === 1 ? I : { x: a }); return [p.x, p === O, I !== p, [O, I, p][n % 3] === I];`,
  "a weak map that is only read": `class Q { constructor(x) { this.x = x; Object.freeze(this); } } const G = new Q(2n), H = new Q(3n); const sizes = new WeakMap([[G, 8]]); ---
    let q = flag ? G : H; for (let i = 1; i < n; i++) q = new Q(q.x * a); return [sizes.get(q) || 1, sizes.has(q), q.x];`,
  "private fields in a weak map": `const hidden = new WeakMap(); const read = (self) => { if (!hidden.has(self)) throw new TypeError("private"); return hidden.get(self); };
    class Q { constructor(x) { hidden.set(this, void 0); hidden.set(this, x); this.y = 1n; } times(x) { return new Q(read(this) * x); } grow() { hidden.set(this, read(this) + 7n); } } const ONE = new Q(1n); ---
    let q = ONE; for (let i = 0; i < n; i++) q = q.times(a); const r = q.times(b); for (const _ of k) r.grow(); return [read(q), read(r)];`,
  "a function chosen at run time": `const add = (x, y) => x + y, mul = (x, y) => x * y; --- return (flag ? add : mul)(a, [add, mul][n & 1](a, b));`,
  "a singleton": `let instance = null; class H { constructor() { this.keys = [3n, 5n]; } } function get() { if (instance) return instance; instance = new H(); return instance; } ---
    let s = a; for (let i = 0; i < n; i++) s = s * get().keys[i & 1]; return [s, flag && get() === get()];`,
  "two getters of one cache": `const kept = new WeakMap(); const tower = { get first() { if (!kept.has(this)) kept.set(this, [2n, 3n]); return kept.get(this)[0]; },
    get second() { const both = kept.get(this); if (both) return both[1]; void this.first; return kept.get(this)[1]; } }; --- return flag ? a * tower.second : b * tower.first;`,
  "tables made on first use": `let squares, cubes, more; const powers = (e) => [1n, 2n, 3n].map((x) => x ** e); class C { static get table() { return (C.kept ??= powers(4n)); } }
    const memo = new Map(); function sixth(x) { if (!memo.has(x)) memo.set(x, x ** 6n); return memo.get(x); }
    function scale(x, i) { if (squares === undefined) { squares = powers(2n); } more || (more = powers(5n)); return x * squares[i] + (cubes || (cubes = powers(3n)))[i] + more[i]; } ---
    return flag ? scale(a, n % 3) + sixth(2n) * sixth(3n) : scale(b, 1) * C.table[2];`,
};

export const STATEMENTS: Cases = {
  "keys that are known at run time": `const names = new Map([[1, 5n], [3, 7n]]); ---
    const counts = new Map(); for (const byte of k) counts.set(byte, (counts.get(byte) ?? 0n) + a);
    return [names.get(n) ?? b, names.has(n), new Set([a, b, ...v, a]).size, counts.size, counts.get(1) ?? 0n, counts instanceof Map];`,
  switch: `--- let x = a; switch (n) { case 0: x += 1n; case 1: x *= b; break; default: x = 5n; case 3: { const y = x * x; x = y; } } return x;`,
  "switch in a loop": `--- let x = a; outer: for (const byte of k) { switch (byte) { case 0: continue; case 1: break outer; case 2: return -x; } x *= b; } return x;`,
  "switch on types and bigints": `const e = (x) => { switch (typeof x) { case "bigint": return x; case "number": case "string": return BigInt(x); default: throw new TypeError("no"); } }; ---
    switch (BigInt(n)) { case 1n: return e("7"); case 2n: return e(n); case 3n: return e(flag); } return e(a);`,
  var: `function f(x) { var x, fs = []; for (var i = 0; i < 3; i++) fs.push(function () { return BigInt(i) * x; }); if (i) var z = g(); return fs[0]() + z; function g() { return 2n; } } ---
    for (var j = 0, s = 0n; j < n; j++) { var t = s * a; s = t + b; } for (var w of v) s += w; return [f(a), s, j, w];`,
  "for…in": `const base = { z: 9n }; --- const o = Object.create(base); o.b = a; o[2] = b; let s = 0n; for (const key in o) s = s * 5n + o[key]; for (var i in v) s += v[i] * BigInt(i); return s;`,
  "errors and their subclasses": `class Bad extends RangeError { constructor(what) { super(\`bad \${what}\`); this.name = "Bad"; } }
    function Old(message) { const self = Error.call(this, message); Object.setPrototypeOf(self, Old.prototype); return self; } Old.prototype = Object.create(TypeError.prototype);
    const fail = (message = "") => { const error = new Error(message); Error.captureStackTrace?.(error, fail); throw error; }; ---
    if (n === 0) throw new Bad("point"); if (n === 1) throw SyntaxError("one " + 1n); if (n === 2) throw new Old("old"); return flag ? a : n > 3 ? fail() : fail("three");`,
  "checks as libraries write them": `--- if (isNaN(n) || !isFinite(n) || n > Number.MAX_SAFE_INTEGER || !(n < 2 ** 32) || n === Infinity) throw new Error("never");
    let s = BigInt(a.toString()) + BigInt(String(n)); for (let i = 0; i < v.filter((_, j) => j > 0).length; i++) s += v[i]; return s;`,
  "strings and functions that differ by path": `const assert = (holds, message) => { if (!holds) throw new Error(message || "failed"); }; ---
    const side = flag ? "left" : n > 3 ? "" : "right"; assert(n !== 1, side.toUpperCase() + "!"); assert(n < 4, side);
    return side === "left" ? a : b;`,
  "try and catch": `const check = (x) => { if (x > 2) throw new RangeError("large"); if (x === 0) throw new TypeError("zero"); return BigInt(x); }; ---
    let s = a; try { s += b; s *= check(n); } catch (error) { if (error instanceof TypeError) throw error; s -= BigInt(error.message.length); } return s;`,
  "try in a loop": `--- let s = a; for (const byte of k) { try { s += flag ? 1n : (() => { throw 5n; })(); if (byte === 1) throw b; if (byte === 2) continue; s *= s; } catch (x) { s += x; } } return s;`,
  "a loop in try": `--- let s = a; try { for (const byte of k) { s *= b; if (byte === 255) throw new Error("no"); } } catch { return -s; } return s;`,
  finally: `--- const log = { x: 1n }; const f = () => { for (let i = 0; i < 2; i++) { try { if (n === 0) return a; if (n === 1) break; if (n === 2) continue; if (n === 3) throw new Error("three"); } finally { log.x = log.x * 3n + b; } } return b; };
    let r; try { r = f(); } catch (error) { if (flag) throw error; r = 0n; } finally { log.x += 1n; } return [r, log.x];`,
  "code that is not reached": `async function later() { await 1; } function* each() { yield 1; } class Lazy { async f() {} g(x) { return typeof x === "string" ? new Date(later()) : x; } } --- return new Lazy().g(a);`,
};

/** Each with a part of the refusal. */
export const REFUSED: readonly (readonly [string, string])[] = [
  ["async function f() {} --- f(); return a;", "`async`"],
  ["function* f() {} --- return [...f()];", "a generator"],
  [
    "class A { x = 1n; f() { return 1n; } } class B { x = 1n; f() { return 2n; } } --- return (flag ? new A() : new B()).f();",
    "the class or the fields",
  ],
  ["--- const o = {}; if (flag) o.x = a; return o.x ?? b;", "the class or the fields"],
  ["--- return Object.values(flag ? { x: a, y: b } : { y: a, x: b });", "the order of the fields"],
  [
    "--- let o = { x: a, y: b }; for (const _ of k) { if (Object.values(o)[0] === 0n) break; o = { y: o.y, x: o.x }; } return o.x;",
    "the order of the fields",
  ],
  ["--- const o = Object.freeze({ x: a }); o.x = b; return o.x;", "frozen"],
  ["--- const o = { x: a }; for (const _ of k) { o.x += b; Object.freeze(o); } return o.x;", "frozen"],
  ["--- const o = flag ? Object.freeze({ x: a }) : { x: b }; o.x = b; return o.x;", "frozen"],
  ["--- const o = { get x() { return a; } }; o.x = b; return o.x;", "read-only"],
  ["--- const o = { x: a }; const p = flag ? o : { x: b }; p.y = a; return o.y ?? b;", "another reference"],
  ["--- return [...new Set(v)];", "keys are known at build time"],
  ["let calls = 0n; const next = () => ++calls; --- return a * next();", "`calls`"],
  ["let first = true; function f() { if (first) { first = false; return 1n; } return 2n; } --- return f();", "`first`"],
  ["let t; const get = () => (t ??= [1n]); --- const had = t !== undefined; return [get(), had];", "`t`"],
  ["let t; const get = () => (t ??= [1n]); --- get()[0] += a; return get()[0];", "top-level data"],
  ["let t; const get = (x) => (t ??= [x]); --- return flag ? get(1n) : get(2n);", "`t`"],
  [
    "const m = new Map(); const f = (x) => m.get(x) ?? m.set(x, 1n).get(x); --- return [m.size, f(1)];",
    "compiled code changes",
  ],
  ["let t; const get = () => (t ??= [1n]); const had = () => t !== undefined; --- return [had(), get()];", "`t`"],
  ["let t; --- if (!t) t = [a]; return t;", "`t`"],
  ["let t; --- let x = t; if (!x) x = t = [a]; return x;", "`t`"],
  ["let t = 0; --- let x = t; if (x < 5) x = t = x + 1; return x;", "`t`"],
  ["let t; --- const had = t !== undefined; let x = t; if (!x) x = t = [1n]; return [x, had];", "`t`"],
  ["--- return Object.defineProperty({ x: a }, 'y');", "does not describe a field"],
  ["--- return Object.defineProperty({ x: a }, 'y', { get: 1 }).x;", "does not describe a field"],
  ["--- return Object.defineProperty({ x: a }, 'y', { get: () => b, value: b }).x;", "does not describe a field"],
  ["--- return Object.defineProperties({ x: a }, undefined);", "describes its fields"],
  ["--- return new Map([flag, false]).size;", "cannot be an entry of a Map"],
  ["--- return v.indexOf(a, 1n);", "Cannot convert a BigInt"],
  ["--- return [...k].with(a, 1);", ".ts:4:9: in `[...k].with(a, 1)`, "],
  ["--- return [...k].at(a);", "cannot be a bigint"],
  ["--- return k.slice(0, 1n);", "cannot be a bigint"],
  ["--- return Buffer.isBuffer(k);", "`Buffer`"],
  ["--- const copy = k.slice(), view = copy.subarray(1); copy[1] = 7; return view[0];", "`subarray`"],
  ["--- k.subarray(1)[0] = 7; return a;", "`subarray`"],
  ["const seen = new Map(); --- if (!seen.has(n)) seen.set(n, a); return seen.get(n);", "`seen`"],
  ["const memo = new WeakMap(), G = { x: 1n }; --- const p = flag ? G : { x: a }; memo.set(p, b); return a;", "`memo`"],
  [`${MEMO} --- return area(flag ? G : of(a), b).size;`, "`memo`"],
  [`${MEMO} --- const p = flag ? G : of(a); return [area(p, 2n).size, area(p, 3n).size];`, "`memo`"],
  [`${MEMO} const other = remembered(() => ({ size: 0n })); --- return [area(flag ? G : of(a)), other(G)];`, "`memo`"],
  [`${MEMO} --- return [memo.has(G), area(flag ? G : of(a))];`, "`memo`"],
  [`${MEMO} --- return [area(flag ? G : of(a)), memo.has(G)];`, "`memo`"],
  [`${MEMO} --- const r = area(flag ? G : of(a)); r.size += 1n; return r;`, "`memo`"],
  [`${MEMO} --- const o = of(a), p = flag ? G : o; area(p); o.inner.y = b; return area(p);`, "`memo`"],
  [`${MEMO} --- const o = of(a); for (const _ of k) { o.x++; area(flag ? G : o); } return area(o);`, "`memo`"],
  [`${MEMO} --- const p = flag ? G : of(a); return area(p) === area(p);`, "one and the same"],
  [`${MEMO} --- const f = remembered((p) => p.x * b); return f(flag ? G : of(a));`, "`memo`"],
  [
    `${MEMO} function f(p) { const kept = memo.get(p); if (kept) return kept; const r = p.x, s = r + 1n; memo.set(p, s); return r; } --- return f(flag ? G : of(a));`,
    "`memo`",
  ],
  [
    `${MEMO} function isNew(p) { if (memo.has(p)) return false; memo.set(p, true); return true; } --- return isNew(flag ? G : of(a));`,
    "`memo`",
  ],
  [
    `${MEMO} const sizeOf = (p, q) => { const kept = memo.get(q); if (kept) return kept; const r = p.x; memo.set(q, r); return r; }; --- return sizeOf(flag ? G : of(a), G);`,
    "`memo`",
  ],
  ["--- const o = { x: a }; return (flag ? o : { x: a }) === o;", "one and the same"],
  ["--- return a.toString(16).charCodeAt(0);", "known only at run time"],
  ["--- return String(n) === '1';", "known only at run time"],
  ["--- try { return a / b; } catch { return 0n; }", "cannot catch"],
  ["--- if (flag) throw 'text'; return a;", "throws only errors"],
  ["--- return Math.random() < 1;", "`Math.random`"],
  ["--- if (flag && !globalThis.crypto) throw new Error('none'); return a;", "`crypto`"],
  ["--- return Date.now();", "Date"],
  ["--- return (() => 1).constructor('return 1')();", "`Function`"],
  ["--- return globalThis.eval('1');", "`eval`"],
  ["--- const r = /a/g; return [r.test('a'), r.test('a')];", "`RegExp.prototype.test`"],
  ["--- return 'x'.repeat(2 ** 28).length;", "steps"],
];
