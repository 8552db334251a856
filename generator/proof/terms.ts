import { Dyadic } from "./dyadic.js";
import type { Node } from "./trace.js";

const PAGE_BITS = 6;
const PAGE = 1 << PAGE_BITS;

/** Coefficients by node. Nodes come in runs, so pages take a fraction of the time and memory that a `Map` would. */
export class Terms {
  private readonly pages: ((Dyadic | undefined)[] | undefined)[] = [];

  get(node: Node): Dyadic | undefined {
    return this.pages[node >> PAGE_BITS]?.[node % PAGE];
  }

  add(node: Node, coefficient: Dyadic): void {
    const index = node >> PAGE_BITS;
    this.pages[index] ??= new Array(PAGE);
    const page = this.pages[index];
    page[node % PAGE] = page[node % PAGE]?.plus(coefficient) ?? coefficient;
  }

  remove(node: Node): void {
    this.add(node, (this.get(node) ?? Dyadic.ZERO).negated());
  }

  /** The coefficient of the highest node in use. A caller that walks down the nodes this way frees the pages as it goes. */
  takeHighest(node: Node): Dyadic | undefined {
    const coefficient = this.get(node);
    if (node % PAGE === 0 && this.pages[node >> PAGE_BITS]) this.pages[node >> PAGE_BITS] = undefined;
    return coefficient;
  }

  /** Visits the terms that are not zero, lowest node first. */
  forEach(visit: (node: Node, coefficient: Dyadic) => void): void {
    this.pages.forEach((page, index) => {
      for (let slot = 0; page && slot < PAGE; slot++) {
        const coefficient = page[slot];
        if (coefficient && !coefficient.isZero) visit(index * PAGE + slot, coefficient);
      }
    });
  }
}
