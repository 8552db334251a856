import type { Block, NodeId, Origin, Residue, ResidueNode } from "../../formula/program.js";
import type { CoreScope } from "./core-scope.js";
import type { Cursor } from "./cursor.js";

class BlockReader {
  private readonly nodes: ResidueNode[] = [];
  private readonly cursor: Cursor;
  private origin: Origin;

  constructor(private readonly scope: CoreScope) {
    this.cursor = scope.cursor;
    this.origin = this.cursor.origin;
  }

  block(): Block {
    const { cursor, scope } = this;
    while (cursor.take("const")) {
      this.origin = cursor.origin;
      const name = cursor.before(cursor.name(), "=", "mod", "(");
      scope.declare(name, { kind: "node", number: cursor.before(this.sum(), ")", ";") });
    }
    const isList = cursor.take("[");
    const places = isList
      ? cursor.before(
          cursor.list("]", () => scope.place()),
          "=",
          "[",
        )
      : [cursor.before(scope.place(), "=")];
    const assigns: Block["assigns"][number][] = [];
    const tests: Block["tests"][number][] = [];
    for (const [index, place] of places.entries()) {
      if (index > 0) cursor.expect(",");
      // Only a name or a constant is known to be reduced.
      if (place.op === "slot") assigns.push({ slot: place.slot, node: this.reduced() });
      else if (place.op === "variable" && cursor.take("isZero", "("))
        tests.push({ variable: place.variable, node: cursor.before(this.sum(), ")") });
      else cursor.fail("a block can only assign residues and test them");
    }
    cursor.expect(...(isList ? ["]"] : []), ";", "}");
    return { kind: "block", nodes: this.nodes, assigns, tests };
  }

  private add(node: Residue): NodeId {
    return this.nodes.push({ ...node, origin: this.origin }) - 1;
  }

  private sum(): NodeId {
    const { cursor } = this;
    let left = this.product();
    while (["+", "-"].includes(cursor.peek()))
      left = this.add({ op: cursor.next() === "+" ? "add" : "sub", left, right: this.product() });
    return left;
  }

  private product(): NodeId {
    let left = this.factor();
    while (this.cursor.take("*")) left = this.add({ op: "mul", left, right: this.factor() });
    return left;
  }

  private factor(): NodeId {
    const { cursor, scope } = this;
    if (cursor.take("-")) return this.add({ op: "neg", operand: this.factor() });
    if (cursor.take("inv", "(")) return this.add({ op: "inv", operand: cursor.before(this.sum(), ")") });
    if (cursor.take("pow", "(")) {
      const [operand, exponent] = [cursor.before(this.sum(), ","), cursor.before(cursor.bigint(), ")")];
      return exponent >= 2n ? this.add({ op: "pow", operand, exponent }) : cursor.fail("an exponent is below 2");
    }
    const table = scope.take("table");
    if (table !== undefined) {
      cursor.expect("(", ")", "[");
      return this.add({ op: "pick", table, index: cursor.before(scope.number("variable"), "]") });
    }
    if (cursor.peek(1) === "P" || !cursor.take("(")) return this.reduced();
    const flag = scope.take("variable");
    if (flag === undefined) return cursor.before(this.sum(), ")");
    cursor.expect("?");
    const [ifOne, ifZero] = [cursor.before(this.sum(), ":"), cursor.before(this.sum(), ")")];
    return this.add({ op: "select", flag, ifZero, ifOne });
  }

  private reduced(): NodeId {
    return this.scope.take("node") ?? this.add(this.scope.atom("residue") as Residue);
  }
}

/** Reads a block of residue arithmetic, from after its opening brace. */
export function readBlock(scope: CoreScope): Block {
  return new BlockReader(scope.inner()).block();
}
