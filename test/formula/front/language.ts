/** What the language has. Each is the body of a function with the parameters below, after the prelude and any "---". */
export const PARAMETERS = "a: bigint, b: bigint, v: [bigint, bigint, bigint], n: number, flag: boolean, k: Uint8Array";

export const CONSTRUCTS: Record<string, string> = {
  "arithmetic and its assignment forms":
    "let x = -a + b * a - 3n; x += a; x *= b; x -= 1n; x **= 3n; x %= P; x++; return [x--, --x, ~x];",
  "powers and inverses":
    "return [a ** 0n, a ** 1n, a ** 5n, pow(a, P - 2n, P), pow(a, -3n, P), pow(a, 0n, P), inv(b, P), mod(-a, P)];",
  "tests of residues":
    "const r = a % P; return [r === 0n, 0n !== r, !r, mod(a, P) === mod(b, P), inv(a, P) === 1n, pow(a, 2n, P) == P - 1n];",
  "a square's remainder against a constant": "return a ** 2n % P === 1n;",
  "a `mod` of the user's own": `const m1 = (x: bigint) => ((x % P) + P) % P;
    function m2(x: bigint) { const r = x % P; return r < 0n ? r + P : r; }
    function m3(x: bigint) { const r = x % P; return r >= 0n ? r : P + r; }
    function m4(x: bigint) { let r = x % P; if (r < 0n) r += P; return r; }
    function m5(x: bigint) { x %= P; if (x < 0n) { x = x + P; } return x; }
    --- return [m1(a) === m2(b), m3(-a) === 1n, m4(a) === m5(b), m2(a)];`,
  "a reduced value that a loop carries": "let x = mod(a, P); for (const byte of k) x = mod(x * x, P); return x === 1n;",
  "integer operators":
    "return [n + 1, n - 9, n * n, (n - 3) % 2, n & 6, n | 8, n ^ -1, n << 30, -n >> 1, -n >>> 1, ~n, +flag, n & 0xffffffff];",
  "integer comparisons":
    "return [n < 2, n <= 2, n > 2, n >= 2, n === 2, n !== 2, n == 1, flag === (n > 1), Boolean(n)];",
  Math: "return [Math.floor(-n / 2), Math.trunc(-n / 2), Math.ceil(n / 3), Math.min(n, 2, 3), Math.max(n, 2), Math.abs(1 - n), Math.round(n), Math.pow(2, 5)];",
  "conversions at run time":
    "return [Number(flag), BigInt(flag) * a, BigInt(n - 3), BigInt(n * 500_000_000 - 1), BigInt(a)];",
  "bytes as an integer":
    "let x = 0n; for (let i = k.length - 1; i >= 0; i--) x = (x * 256n + BigInt(k[i]!)) % P; return x;",
  "logical operators":
    "let c = 0; const r = flag && c++ === 0; let s = n > 1; s ||= flag; s &&= n < 3; return [r, c, s, n || 7, n && 5, n && flag ? a : b];",
  "a guard before a byte":
    "return [n < k.length && k[n] > 1, n >= k.length || k[n] === 0, k.length > 0 ? v[k[0] % 3] : a];",
  "a guard before a loop":
    "const sum = () => { let s = 0; for (let i = n; i !== 0; i -= 2) s += i; return s; }; return n % 2 === 0 && sum() > 2;",
  "a guard before an index, an overflow and a division":
    "return [n > 0 && n < 4 ? v[n - 1] : 0n, n < 2 ? n * 2 ** 30 : 0, n ? 12 % n : -1];",
  "`??` after an index": "return [k[n] ?? 9, v[n - 1] ?? a, v[7] ?? b, k[-1] ?? 4, undefined ?? a];",
  "choices of objects, with effects":
    "let c = a; const p = flag ? { x: (c *= b), t: [n, 1] } : { t: [2, n], x: c++ }; return [p, c];",
  "a counted loop inside a choice":
    "const rep = (x: bigint) => { for (let i = 0; i < 40; i++) x = (x * x) % P; return x; }; return flag ? rep(a) : b;",
  "early returns":
    "if (n === 0) return [a, b]; for (const x of k) if (x === 255) return [b, a]; if (flag) return v.slice(1); else return [1n, 2n];",
  "break, continue and labels": `let s = a;
    outer: for (let i = 0; i < 40; i++) {
      for (let j = 0; j < n; j++) { if (j === 1) continue; if (i === 3) continue outer; if (i + j === 38) break outer; s = (s * b + 1n) % P; }
      if (flag && i > 9) break;
    }
    done: { if (n > 2) break done; s += 1n; }
    return s;`,
  "while and do":
    "let [i, x] = [n, a]; while (i > 0) { x = (x * x) % P; i--; } do x += b; while (++i < n); while (true) if (i++ > 5) break; return [x, i];",
  "swaps in a loop":
    "let [x, y, i, j] = [a, b, 1, 2]; for (const byte of k) { [x, y] = [y, x]; [i, j] = [j, i + j]; } return [x, y, i, j];",
  "variables that a long loop is the first to assign":
    "let t: bigint; let x = a; for (let i = 0; i < 50; i++) { t = (x * b) % P; x = t + 1n; } return t!;",
  "two buffers that swap": `let [now, next] = [[...v], [0n, 0n, 0n]];
    for (const byte of k) { for (let i = 0; i < 3; i++) next[i] = (now[i] * now[(i + 1) % 3]) % P; [now, next] = [next, now]; }
    return [now, next];`,
  "an array that a long loop fills":
    "const out = [a]; for (let i = 1; i < 50; i++) out[i] = (out[i - 1] * b) % P; const more = []; for (const x of out) more.push(x + 1n); return more;",
  "an array that grows beside a run-time store":
    "const [out, t] = [[a], [a, b]]; for (let i = 1; i < 40; i++) { t[n & 1] += 1n; out[i] = t[0]; } return out;",
  "a loop over the bits of a constant": `let [r, x] = [1n, a];
    for (let e = P - 2n; e > 0n; e >>= 1n) { if (e & 1n) r = (r * x) % P; x = (x * x) % P; }
    for (const bit of (P >> 3n).toString(2)) r = (r * r * (bit === "1" ? b : 1n)) % P;
    return r;`,
  aliases:
    "const x = [a, b]; const y = x; const o = { x }; const bump = (t: bigint[]) => { t[0] += 1n; }; if (flag) bump(y); o.x[1] *= a; return [x, y];",
  "an alias that a run-time index chose":
    "const m = [[a, b], [b, 1n], [2n, 3n]]; const row = m[n % 3]; m[1][0] = 7n; row[n & 1] += a; return [m, row];",
  "run-time indexes": `const T = [[1n, 2n], [3n, 4n]]; const N = [5, 6, 7, 8, 9];
    --- const ps = v.map((x) => ({ x, ok: x % P === 0n })); ps[n % 3].x = b; const qs = [...ps]; qs[n & 1] = { x: a, ok: flag };
    return [T[n & 1][Number(flag)], N[n], [n, 4, 2][n % 3], qs[2 - (n % 3)], [T[n & 1], v.slice(1)][Number(flag)][1]];`,
  patterns: `const [x, , y = 5n, z = 6n] = v; const [first, ...others] = v; const { p: [q], r = 2n, ...rest } = { p: v, s: a, t: b };
    let u, w; ({ u, t: w = 0n } = { u: a, t: b }); const o = [a, b]; [o[0], o[1]] = [o[1], o[0]];
    return { x, y, z, first, others, q, r, rest, u, w, o, ["com" + "puted"]: 1 };`,
  functions: `const twice = (g: (x: bigint) => bigint) => (x: bigint) => g(g(x)); const Fp = { sqr: (x: bigint) => x * x, neg(x: bigint) { return -x; } };
    --- const sum = (s = 1n, ...xs: bigint[]) => xs.reduce((t, x) => t + x, s);
    let calls = 0; const counted = function (x: bigint) { calls++; return later(x); };
    function later(x: bigint) { return x + b; }
    return [twice(twice(Fp.sqr))(a), Fp.neg(sum()), sum(undefined, ...v), counted(a), calls];`,
  "a variable for each iteration":
    "const fs = []; for (let i = 0; i < 3; i++) fs.push(() => v[i]); return fs.map((g) => g());",
  "array methods": `const x = v.concat([a], b).slice(1, -1).reverse(); x.push(a, b); x.unshift(x.pop()!); x.shift();
    let s = 0n; x.forEach((item, i) => { s += item * BigInt(i); });
    for (const [i, item] of x.entries()) s += i > 1 ? item : 0n;
    return [x, x.length, s, x.at(-1), x.reduceRight((t, y) => t * 2n + y), [v, [a]].flat().filter((_, i) => i !== 1), [...v].fill(a, 1, 2),
      v.every((y) => y % P !== 0n), v.some((y) => y % P === 0n), k.reduce((t, y) => t + y, 0)];`,
  "new arrays":
    "const t = new Array<bigint>(2); t[1] = a; t[0] = b; return [t, Array.from({ length: 3 }, (_, i) => v[i] * a), new Array(2).fill(a), Array.from(v), Array.of(n)];",
  "constant bytes": `const K = Uint8Array.of(1, 2, 259, -1, 5); const D = new Int8Array([200, 3]);
    --- const sum = (bytes: Uint8Array) => bytes.reduce((t, x) => t * 3 + x, 0);
    return [sum(K), sum(k), K[n], K[9] ?? (D[n] ?? 0), K[9] ?? D[n] ?? 0, [...D], Uint8Array.from([7]).length];`,
  "type syntax":
    "type T = readonly [bigint]; const t = [a] as const satisfies T; return [(<bigint>t[0]!) * (b as bigint)] as T;",
  constants: `const HALF = (P - 1n) / 2n; const BITS = Math.ceil(255 / 4) + 10 / 5; const C = Object.freeze(["0x10", "17"].map(BigInt));
    const gcd = (x: bigint, y: bigint): bigint => (y === 0n ? x : gcd(y, x % y));
    const G = gcd(84n, 36n);
    const POWERS = [1n]; for (let i = 1; i < 100; i++) POWERS.push((POWERS[i - 1] * 3n) % 1009n);
    export const TEXT = \`0x\${(255).toString(16).padStart(4, "0")}\`; export type Unused = string;
    --- if (v.length !== 3) throw new Error("never");
    return [HALF >> 3n, BITS, C[1], G, POWERS[99], HALF > 5n, BigInt(TEXT), inv(3n, 10n), pow(2n, -2n, 9n), 0b1_01n, Number(7n)];`,
  "operators on integers":
    "return [a >> 1n, a & 1n, a % 2n, a < 0n ? a + 1n : a, inv(a, P + 2n), Number(a % 9n), v[0n]];",
  "comparisons of integers":
    "return [a < b, a === b, a === 0n, a ? 1 : 0, a % P === b % P, a % P === 1n, mod(a, P) === P, mod(a, P) === -1n, (flag ? P : 0n) === 0n];",
  "integers that a loop carries":
    "let [x, y] = [0n, mod(a, P)]; for (const _ of k) { x += 1n; y = (y - b) % P; } return [x === 0n, y === 1n];",
  "run-time exponents": "return [pow(a, flag ? 2n : 3n, P), pow(a, b, P), a ** BigInt(n)];",
  "loose comparisons": "return [v === v, n == flag, k[n] === undefined];",
  "arrays whose length comes at run time": `const x = []; for (const _ of k) x.push(a);
    return [x, new Array(n).fill(a), flag ? [a] : [a, b], v.filter((y) => y % P === 0n), v.slice(n), [...k], k.slice(1), new Uint8Array(2)];`,
  "a change through a chosen reference": "const [x, y] = [[a], [b]]; (flag ? x : y)[0] = 1n; return x;",
  "a reference that a loop moves":
    "let [x, y] = [[a], [b]]; for (const _ of k) { x[0] = y[0] + 1n; b += y[0]; y = x; } return b;",
  "a loop inside a choice":
    "const count = () => { let i = 0; while (i !== n) i++; return a; }; return flag ? count() : b;",
  "the rest of JavaScript's statements":
    "const o = { a }; o.b = b; switch (n) { case 1: return o; default: for (const i in v) o.a += v?.[i]; } try { return o; } finally {}",
};

export function fileOf(construct: string): string {
  const [body, top = ""] = construct.split("---").reverse();
  return `${top}\nexport function f(${PARAMETERS}) {\n${body}\n}\n`;
}
