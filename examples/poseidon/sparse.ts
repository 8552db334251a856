// The permutation of permutation.ts with fewer products. A partial round has one S-box, so the other t − 1 entries
// can be kept in any basis. In the one chosen here they form a shift register: a round takes 2t − 1 products in place
// of t², with only two reductions, and all partial rounds have the same factors.
import { apply, dot, type Matrix, multiply, P, solve, transpose, type Vector } from "./matrices.js";
import { type Constants, FULL_ROUNDS } from "./permutation.js";

const HALF = FULL_ROUNDS / 2;

export interface Sparse {
  /** The constants of the full rounds before and after the partial ones, and one for each of those. */
  readonly before: Matrix;
  readonly after: Matrix;
  readonly partial: Vector;
  /** The matrix, and its forms that go into the register's basis and out of it. */
  readonly matrix: Matrix;
  readonly enter: Matrix;
  readonly leave: Matrix;
  readonly feedback: Vector;
}

/** Call it at the top level, so that it runs at build time. */
export function sparseForm({ roundConstants, matrix }: Constants): Sparse {
  // The entries after the first go from u to inner·u + column·s, where s is the S-box's result.
  const inner = matrix.slice(1).map((row) => row.slice(1));
  const column = matrix.slice(1).map((row) => row[0]!);

  // The feedback is the characteristic polynomial of `inner`, found from the images of the column.
  let images: Vector[] = [column];
  for (let i = 0; i < inner.length; i++) images = [apply(inner, images[0]!), ...images];
  const feedback = transpose(solve(transpose(images.slice(1)), transpose([images[0]!])))[0]!;
  const axes: Vector[] = [column];
  for (let i = 1; i < inner.length; i++) {
    axes.push(apply(inner, axes[i - 1]!).map((x, j) => (x - feedback[i - 1]! * column[j]!) % P));
  }
  const lower = transpose(axes).map((row) => [0n, ...row]);
  const enter = solve([[1n, ...column.map(() => 0n)], ...lower], matrix);
  // The S-box's result is the register's new entry less the feedback.
  const leave = multiply(matrix, [[1n, ...feedback.map((x) => -x)], ...lower]);

  // What a partial round adds to those entries passes through no S-box, so it is carried on to the next round.
  const end = roundConstants.length - HALF;
  const partial: bigint[] = [];
  let owed = roundConstants[HALF]!;
  for (let r = HALF; r < end; r++) {
    partial.push(owed[0]!);
    owed = apply(matrix, [0n, ...owed.slice(1)]).map((x, i) => (x + roundConstants[r + 1]![i]!) % P);
  }

  const [before, after] = [roundConstants.slice(0, HALF), [owed, ...roundConstants.slice(end + 1)]];
  return { before, after, partial, matrix, enter, leave, feedback };
}

const box = (x: bigint): bigint => (((x * x) % P) ** 2n % P) * x;
const boxAll = (state: Vector, constants: Vector): Vector => state.map((x, i) => box(x + constants[i]!) % P);

/** The full rounds with these constants, short of the last one's matrix. */
function fullRounds(input: Vector, constants: Matrix, matrix: Matrix): Vector {
  let state = boxAll(input, constants[0]!);
  for (let r = 1; r < HALF; r++) state = boxAll(apply(matrix, state), constants[r]!);
  return state;
}

export function permuteSparse(input: Vector, form: Sparse): Vector {
  const { before, after, partial, matrix, enter, leave, feedback } = form;
  const entered = apply(enter, fullRounds(input, before, matrix));
  const shift = (x: bigint, kept: Vector): Vector => [(box(x) + dot(feedback, kept)) % P, ...kept];
  let register = shift(entered[0]! + partial[0]!, entered.slice(1));
  for (let r = 1; r < partial.length; r++) {
    register = shift(dot(leave[0]!, register) + partial[r]!, register.slice(0, -1));
  }
  return apply(matrix, fullRounds(apply(leave, register), after, matrix));
}
