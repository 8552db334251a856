/** Rows as indented lines, with their cells aligned. */
export function table(rows: readonly (readonly (string | number)[])[]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => String(row[column]).length));
  return rows.map((row) => `  ${row.map((cell, column) => String(cell).padEnd(width(column))).join("  ")}`.trimEnd());
}
