/** Bodies of `f`, as people write them. Each is compared with its own source. */

export const SCALARS = "a: bigint, b: bigint, n: number";
export const LISTS = "xs: bigint[], ys: bigint[], a: bigint, n: number";
export const POINTS = "points: { x: bigint; y: bigint }[], xs: bigint[], bytes: Uint8Array";

export const EXACT = {
  "a power by the bits of a scalar":
    "let r = 1n; for (let e = b; e > 0n; e >>= 1n) { if (e & 1n) r = (r * a) % P; a = (a * a) % P; } return r;",
  "a power whose loop ends at zero":
    "let [r, e] = [1n, b < 0n ? -b : b]; while (e !== 0n) { e % 2n === 1n && (r = (r * a) % P); e /= 2n; a = a ** 2n % P; } return r;",
  "a bigint counter": "for (let i = 0n; i < b % 9n; i++) a = (a * a + i) % P; return a;",
  "a range check": 'if (a < 0n || a >= P) throw new RangeError("not a field element"); return (a * b) % P;',
  "the parity of a reduced value": "const y = mod(a * b, P); return (y & 1n) === 1n ? P - y : y;",
  "the sign of a remainder": "const r = (a * b) % P; return [r < 0n, r === a % P, r >> 3n, r / 7n];",
  "Euclid's inverse": `let [r, s, t, u] = [mod(a, P), P, 1n, 0n];
    while (s !== 0n) { const q = r / s; [r, s, t, u] = [s, r - q * s, u, t - q * u]; }
    if (r !== 1n) throw new Error("no inverse"); return mod(t, P);`,
  "every operator":
    "return [a & b, a | b, a ^ b, ~a, a << 3n, a << BigInt(n), a >> BigInt(n - 2), a / b, a % b, a ** BigInt(n)];",
  "every comparison":
    "return [a < b, a <= b, a > b, a >= b, a === b, a !== b, !a, a == b, a < n, n <= a, a > 0.5, a == 1, a != n];",
  "numbers and wrapping":
    "return [Number(a & 255n), Number(a % 1000n), BigInt.asUintN(64, a * b), BigInt.asIntN(n + 1, a)];",
  "the binary digits of a scalar": `const digits = mod(b, 2n ** 70n).toString(2); let r = 1n;
    for (const digit of digits) r = (r * r * (digit === "1" ? a : 1n)) % P;
    for (let i = 1; i < digits.length; i++) if (digits[i] !== "0") r += BigInt(i);
    return [r, a.toString(2).length, digits.split("").reverse().map(Number)];`,
  "quotients of numbers that are compared or truncated":
    "let r = 0; for (let k = 0; k < (n - 1) / 2; k++) r++; return [r, (n / 3) | 0, ~~((n - 4) / 3), n / 2 <= 1, n / 2 > 1, n / 2 >= 1, 1 < n / 2, 1 >= n / 2, 1 > n / 2, a < 0n];",
  "such constants after loops of unknown length": `for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) a = (a * a) % P;
    let h = 1; for (let i = 0; i < 40; i++) { if (i === n + 37) break; h = (h * 1664525 + 1013904223) | 0; a = (a * a + BigInt(h)) % P; } return a;`,
  "an object that a run-time flag chooses and changes":
    "const [p, q] = [{ x: a }, { x: b }]; const r = n > 2 ? p : q; r.x *= 3n; p.x += 1n; return [p.x, q.x, r.x];",
  "constants that throw on one path": "if (n === 3) return 1n / 0n; return a;",
  "a run-time exponent": "return [pow(a, b, P), pow(3n, b, P), pow(a, b, 1009n)];",
  "another modulus": "return [mod(a, 1009n), inv(a, 1008n), mod(a, b), (a * a) % P];",
  "a table of integers": "return [-5n, P + 2n, a, 7n, b][n] >> 1n;",
  "a throw in a loop, and in a choice": `const fail = (): never => { throw new TypeError("zero"); };
    for (let i = 0; i < n; i++) { a = mod(a * b, P); if (a === 1n) throw new Error("one"); } return b ? a : fail();`,
  "recursion that constants bound":
    "const up = (x: bigint, e: bigint): bigint => (e === 0n ? 1n : e & 1n ? (x * up(x, e - 1n)) % P : up((x * x) % P, e >> 1n)); return up(a, 2n ** 40n - 87n);",
  "a value that may be missing": `let best: bigint | undefined; let last: { x: bigint } | null = null;
    for (let i = 0; i < n; i++) { best = best === undefined ? a : (best * b) % P; last = { x: last ? last.x + a : b }; }
    return [best ?? 5n, last?.x ?? 6n, last === null, typeof best === "bigint", last!.x];`,
  "powers that leave 32 bits in a long loop, or are fractions": `if (a === 7n) throw new Error("seven");
    for (let i = 0; i < 50; i++) a = (a * a + BigInt(2 ** i)) % P;
    for (let i = 0; i < 40; i++) a = (a * a + BigInt(Math.floor(9 * 2 ** (i % 5 - 2)))) % P; return a;`,
  "constants that leave 32 bits in a long loop":
    "let h = 1; for (let i = 0; i < 40; i++) { h = (h * 1664525 + 1013904223) | 0; a = (a * a + BigInt(h)) % P; } return a;",
};

/** Each gives `r`, from reduced `x` and `y`, and must leave no branch and no exact integer behind. */
export const REDUCTIONS = [
  "const t = (a * b) % P; const r = t < 0 ? t + P : t;",
  "const ZERO = 0n; const t = (a * b) % P; const r = t < ZERO ? P + t : t;",
  "const fix = (t: bigint) => { if (t < 0n) return t + P; return t; }; const r = fix((a * b) % P);",
  "let t = a * b; const r = (t %= P) >= 0n ? t : P + t;",
  "const field = { p: P }; let t = (a - b) % field.p; if (0n > t) t += field.p; const r = t;",
  "const s = x + y; const r = s >= P ? s - P : s;",
  "const r = x + y >= P ? x + y - P : x + y;",
  "const r = x >= y ? x - y : P - y + x;",
  "let r = x - y; if (r < 0n) r += P;",
  "const r = x ? P - x : x;",
  "const r = x === 0n ? 0n : P - x;",
  "const sub = (u: bigint, v: bigint) => { if (u < v) return u + P - v; else return u - v; }; const r = sub(x, y);",
  "let r = 2n * x; if (r > P - 1n) r -= P;",
  'const r = x; if (r < 0n || r >= P) throw new RangeError("never");',
];

export const ARRAYS = {
  "butterflies whose span is a quotient": `const r = [...xs, ...ys].slice(0, 1 << Math.log2(xs.length + 1));
    for (let s = 1; s <= Math.log2(r.length); s++) { const span = 2 ** s, half = span / 2;
      for (let i = 0; i + span <= r.length; i += span) for (let j = 0; j < half; j++) {
        const [u, v] = [r[i + j], (r[i + j + span / 2] * a) % P]; r[i + j] = u + v; r[i + j + half] = u - v; } }
    return r;`,
  "halves of an array": `const half = xs.length / 2;
    return [xs.slice(0, half), xs.slice(half), Array.from({ length: xs.length / 2 }, (_, i) => xs[2 * i]), new Uint8Array(n / 3).length];`,
  sorting: `const order = (x: bigint, y: bigint) => (x < y ? -1 : x > y ? 1 : 0); const all = [...xs, ...ys]; all.sort(order);
    const stable = xs.map((x, i) => ({ x, i })).toSorted((p, q) => Number(p.x & 1n) - Number(q.x & 1n));
    return [all, stable.map(({ i }) => i), [a, 5n, -a].sort(order)];`,
  splicing: `const [p, q, r] = [[...xs], [...xs], [...ys]];
    return [p.splice(n - 2, 2), q.splice(1, n - 1, a, 7n), r.splice(n), p, q, r, xs.toSpliced(-n, 1, a), xs.toSpliced(n), xs.toSpliced()];`,
  "searching from the end, and a copy with one change":
    "return [xs.findLast((x) => x > a) ?? 3n, xs.findLastIndex((x) => x < 0n), [...xs, a, ...ys].lastIndexOf(a), xs.lastIndexOf(0n, n - 2), xs.with(n - 2, a)];",
  "Horner's rule": "let r = 0n; for (let i = xs.length - 1; i >= 0; i--) r = (r * a + xs[i]) % P; return r;",
  "a sponge": `let state = [0n, 1n, 2n];
    const padded = xs.concat(Array(Math.ceil(xs.length / 2) * 2 - xs.length).fill(0n));
    for (let i = 0; i < padded.length; i += 2) {
      padded.slice(i, i + 2).forEach((x, j) => { state[j] = (state[j] + x) % P; });
      state = state.map((s, j) => (s ** 5n + state[(j + 1) % 3]) % P);
    } return state[0];`,
  "Lagrange interpolation": `let total = 0n;
    for (const [i, x] of xs.entries()) {
      const others = xs.filter((_, j) => j !== i);
      total += (ys[i] ?? 1n) * others.reduce((p, z) => (p * (a - z)) % P, 1n) * inv(others.reduce((p, z) => (p * (x - z)) % P, 1n), P);
    } return total % P;`,
  "batch inversion": `const out = new Array(xs.length);
    const all = xs.reduce((acc, x, i) => { if (x % P === 0n) return acc; out[i] = acc; return (acc * x) % P; }, 1n);
    xs.reduceRight((acc, x, i) => { if (x % P === 0n) { out[i] = 0n; return acc; } out[i] = (acc * out[i]) % P; return (acc * x) % P; }, inv(all, P));
    return out;`,
  "an array filled from its end":
    "const out: bigint[] = []; for (let i = xs.length - 1; i >= 0; i--) out[i] = xs[i] * a; return out;",
  "a polynomial product": `if (xs.length === 0 || ys.length === 0) return [];
    const out = Array.from({ length: xs.length + ys.length - 1 }, () => 0n);
    for (let i = 0; i < xs.length; i++) for (let j = 0; j < ys.length; j++) out[i + j] = (out[i + j] + xs[i] * ys[j]) % P;
    return out;`,
  "a polynomial sum":
    "return Array.from({ length: Math.max(xs.length, ys.length) }, (_, i) => (xs[i] || 0n) + (ys[i] ?? 0n));",
  "a polynomial from its roots": `let poly = [1n];
    for (const x of xs) { const next = [0n, ...poly]; poly.forEach((c, i) => { next[i] = (next[i] - c * x) % P; }); poly = next; }
    return poly;`,
  "the levels of a tree": `let level = xs;
    while (level.length > 1) { const next = []; for (let i = 0; i < level.length; i += 2) next.push((level[i] * 3n + (level[i + 1] ?? 7n)) % P); level = next; }
    return level;`,
  "sharing by reference": `const [u, v] = [[...xs, a], ys.slice()]; const w = n > 2 ? u : v; w.push(5n); w[0] = 9n; return [u, v, w.length];`,
  "a matrix": `const m = xs.map(() => [1n, 2n]); const row = [a, a]; m.push(row);
    for (let i = 0; i < m.length; i++) m[i][1] = (m[i][0] * BigInt(i)) % P; row[0] = 4n; return m;`,
  "rows of any length": "return xs.map((x, i) => ys.slice(0, i).map((y) => x * y));",
  "the other methods": `const s = [...xs]; s.unshift(a, 1n); const [first, second = 3n, ...rest] = s; s.reverse(); s.fill(2n, -1);
    return [s.pop() ?? 8n, s.shift() ?? 9n, s.at(-1) ?? 4n, first, second, rest, s, [xs, ys].flat(), xs.slice(-2, n), ys.flatMap((y) => [y, y])];`,
  searches: `return [xs.some((x) => x < 0n), xs.every((x) => x % P !== 0n), xs.findIndex((x) => x > a), xs.find((x) => x & 1n) ?? 0n,
    xs.includes(a), ys.indexOf(0n)];`,
  "a length that shrinks":
    "const s = xs.map((x) => mod(x, P)); while (s.length > 0 && s[s.length - 1] === 0n) s.pop(); const t = [...s]; t.length = 0; return [s, t];",
  "arrays made in each iteration":
    "let r = 0n; for (let i = 0; i < 40; i++) r += xs.map((x) => x * r).reduce((s, x) => (s + x) % P, 1n); return r;",
  "entries that are tested for being there":
    "const [u, v] = xs; const w = ys[n]; if (u === undefined || v == null) return w ? w : 3n; return typeof w === 'bigint' ? u * v : 1n;",
  "a stack that starts empty": `const stack: bigint[] = [];
    for (const i of xs.keys()) if (i % 3 === 2) stack.push(stack.pop()! * stack.pop()!); else stack.push(xs[i]); return stack;`,
  "a sum with no first value": "return xs.reduce((s, x) => s + x);",
};

export const RECORDS = {
  "views of an argument's bytes":
    "const r: bigint[] = []; for (let i = 0; i < bytes.length; i += 3) r.push(bytes.subarray(i, i + 3).reduce((x, byte) => x * 256n + BigInt(byte), 0n)); return r;",
  "buckets that start empty": `const buckets: ({ x: bigint; y: bigint } | null)[] = new Array(32).fill(null);
    points.forEach((p, i) => { const d = Number((xs[i] ?? 0n) & 31n); const b = buckets[d]; buckets[d] = b ? { x: b.x * p.x, y: b.y + p.y } : p; });
    let sum = 0n; for (const b of buckets) if (b !== null) sum = (sum * 3n + b.x - b.y) % P; return sum;`,
  "buckets that start as gaps": `const buckets = new Array(256); let sum = 0n;
    for (const [i, byte] of bytes.entries()) buckets[byte] = (buckets[byte] ?? 1n) * (points[i]?.x ?? 2n);
    for (let i = 0; i < 256; i++) if (buckets[i] !== undefined) sum += buckets[i] * BigInt(i); return sum;`,
  "records in and out":
    "return points.map(({ x, y }, i) => ({ sum: x + y, pair: [x * y, x] as const, i, isOdd: (y & 1n) === 1n }));",
  "instances of a class": `class Pair { constructor(readonly u: bigint, readonly v: bigint) {} times(o: Pair) { return new Pair(this.u * o.v, this.v + o.u); } }
    const all = points.map((p) => new Pair(p.x, p.y)); return all.reduce((s, p) => s.times(p), new Pair(1n, 2n)).u;`,
  "records that are changed in place": `const all = points.map((p) => ({ ...p, tags: [0n] })); const shared = { x: 1n, y: 2n, tags: [3n] };
    all.push(shared, shared); for (const p of all.filter((_, i) => i !== 1)) { p.x = (p.x * p.y) % P; p.tags[0]++; } return [all, shared];`,
  "instances that are changed in place": `class Sum { #count = 0n; total = 0n; add(x: bigint) { this.total += x; this.#count++; } get count() { return this.#count; } }
    const sums = Array.from({ length: xs.length + 1 }, () => new Sum()); bytes.forEach((byte, i) => sums[byte % sums.length].add(xs[i] ?? 1n));
    let best = sums[0]; for (const sum of sums) if (sum.count > best.count) best = sum; best.add(5n); return sums.map((sum) => sum.total);`,
  "one record that each iteration changes and stores":
    "const p = { x: 1n }; const all = []; for (const x of xs) { p.x = x; all.push(p); } return all;",
  "typed arrays": `const counts = new Int32Array(256); const out = new Uint8Array(bytes.length + 2); const signed = Int8Array.from(bytes);
    bytes.forEach((byte, i) => { counts[byte]++; out[i] = byte * 7 + counts[byte]; }); out.set([1, 300], bytes.length);
    const own = new Uint8Array([1, 2, 3]); own[bytes.length % 3] = -1; return [out, signed, own, bytes.slice(1), counts[255]];`,
  "the bytes of a scalar":
    "const out = new Uint8Array(8); let k = mod(xs[0] ?? 0n, P); for (let i = 0; i < 8; i++, k >>= 8n) out[i] = Number(k & 0xffn); return out;",
};

/** Top-level functions that are large enough to be compiled once. */
export const LARGE = `type V = { x: bigint; y: bigint };
  const ONE: V = { x: 1n, y: 0n };
  function mix(p: V, q: V): V {
    if (q.x % P === 0n) return p;
    let { x, y } = p;
    for (let i = 0; i < 6; i++) [x, y] = [(x * q.x - y * q.y) % P, (x * q.y + y * q.x + 1n) % P];
    return { x, y };
  }
  function checked(p: V, k: bigint): V { if (k === 7n) throw new RangeError("seven"); return mix(mix(p, p), { x: k >> 1n, y: p.x }); }
  function inPlace(s: bigint[]) { for (let i = 0; i < 12; i++) s[i % 2] = (s[0] * s[1] + 3n) % P; }`;

export const CALLS = {
  "a chain of calls": "let p = { x: a, y: b }; for (let i = 0; i < 4; i++) p = mix(p, mix(ONE, p)); return p;",
  "calls in a loop and in a choice":
    "let p = mix({ x: a, y: b }, { x: b, y: a }); for (let i = 0; i < n; i++) p = i & 1 ? mix(p, p) : mix(mix(p, p), mix(p, ONE)); return mix(mix(p, p), p);",
  "calls that throw, and take exact integers":
    "let p = { x: a, y: b }; for (let i = 0n; i < 5n; i++) p = n > 1 ? checked(p, b + i) : checked(p, a); return [p, p.x < 0n];",
  "a function that changes its argument": "const s = [a, b]; for (let i = 0; i < 20; i++) inPlace(s); return s;",
};
