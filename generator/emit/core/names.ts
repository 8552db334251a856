import { RESERVED_NAMES } from "../../layout/core-spelling.js";

/** Hands out the names of one scope of a printed core program. None hides a name of a scope round it. */
export class CoreNames {
  private readonly given = new Set<string>();
  private readonly counts = new Map<string, number>();

  constructor(private readonly outer?: CoreNames) {}

  fresh(wanted: string | undefined): string {
    const stem = (wanted ?? "")
      .replace(/(?:[^\p{ID_Continue}$]|\p{Cf})+/gu, "_")
      .replace(/^(?![\p{ID_Start}$_]|$)/u, "_");
    let [name, count] = [stem, this.countOf(stem)];
    if (stem === "" || /\$\d+$/.test(stem)) name = `${stem}$${++count}`;
    while (this.has(name)) name = `${stem}$${++count}`;
    this.counts.set(stem, count);
    this.given.add(name);
    return name;
  }

  private countOf(stem: string): number {
    return this.counts.get(stem) ?? this.outer?.countOf(stem) ?? 0;
  }

  private has(name: string): boolean {
    return this.given.has(name) || (this.outer?.has(name) ?? RESERVED_NAMES.has(name));
  }
}
