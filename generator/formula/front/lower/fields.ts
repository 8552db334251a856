import type { Sort } from "../../primitives.js";
import type { Column } from "../graph.js";
import type { Item } from "./needs.js";

/** Numbers the columns that are live, for each owner and sort. */
export class Fields {
  private readonly columns: Column[];

  constructor(live: ReadonlySet<Item>) {
    this.columns = [...live].filter((item) => item.kind === "column").sort((a, b) => a.serial - b.serial);
  }

  private row(owner: object, sort: Sort): Column[] {
    return this.columns.filter((column) => column.owner === owner && column.sort === sort);
  }

  of(column: Column): number {
    return this.row(column.owner, column.sort).indexOf(column);
  }

  widths(owner: object): { residues: number; integers: number; exacts: number } {
    const width = (sort: Sort): number => this.row(owner, sort).length;
    return { residues: width("residue"), integers: width("integer"), exacts: width("exact") };
  }
}
