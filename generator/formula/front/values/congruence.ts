import type { Term } from "../graph.js";
import type { Machine } from "../machine.js";
import { constantTerm } from "./exacts.js";
import { type Facts, isKnownZero } from "./facts.js";
import { constantForm, type Linear, only, plus, times } from "./linear.js";
import { makeTerm } from "./residues.js";

const MAX_DEPTH = 4;

/** The residue as a sum of those that were made before `since`, if it is a short one. */
function formOf(term: Term, since: number, depth: number): Linear<Term> | undefined {
  if (term.op === "constant") return constantForm(term.value);
  if (term.serial !== undefined && term.serial < since) return only(term);
  if (depth === 0) return undefined;
  if (term.op === "neg") {
    const form = formOf(term.operand, since, depth - 1);
    return form && plus(constantForm(0n), -1n, form);
  }
  if (!("left" in term)) return undefined;
  const left = formOf(term.left, since, depth - 1);
  const right = left && formOf(term.right, since, depth - 1);
  if (!left || !right) return undefined;
  return term.op === "mul" ? times(left, right) : plus(left, term.op === "add" ? 1n : -1n, right);
}

function termOf(machine: Machine, { parts, constant }: Linear<Term>): Term {
  const zero = constantTerm(machine, 0n);
  return [...parts].reduce(
    (left, [part, multiple]) => {
      const isUnit = multiple === 1n || multiple === -1n;
      const right = isUnit
        ? part
        : makeTerm(machine, { op: "mul", left: constantTerm(machine, multiple), right: part });
      if (left === zero) return multiple === -1n ? makeTerm(machine, { op: "neg", operand: right }) : right;
      return makeTerm(machine, { op: multiple === -1n ? "sub" : "add", left, right });
    },
    constantTerm(machine, constant),
  );
}

/** The one residue that all the paths give, if they differ only by multiples of the modulus and by what is 0 on them. */
export function commonResidue(
  machine: Machine,
  paths: readonly { readonly term: Term; readonly facts: Facts }[],
  since: number,
): Term | undefined {
  const forms = paths.flatMap(({ term }) => formOf(term, since, MAX_DEPTH) ?? []);
  if (forms.length < paths.length) return undefined;
  const serves = (form: Linear<Term>): boolean =>
    forms.every((own, path) => {
      const { parts, constant } = plus(form, -1n, own);
      return (
        constant % machine.modulus === 0n && [...parts.keys()].every((part) => isKnownZero(paths[path]?.facts, part))
      );
    });
  const common = forms.slice(0, MAX_DEPTH).find(serves);
  return common && termOf(machine, common);
}
