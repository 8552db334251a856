import { times } from "./format.js";

export interface Group {
  readonly label: string;
  /** One for each series. */
  readonly speedUps: readonly number[];
}

const COLOURS = ["#1d5fbf", "#7fb0ee", "#c2570c", "#2c8a4b", "#8a4fb8", "#777"];
const [WIDTH, LEFT, RIGHT, TOP] = [760, 190, 700, 68];
const [BAR, GAP] = [13, 14];

function text(x: number, y: number, anchor: string, content: string, more = ""): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}" fill="#222"${more && ` ${more}`}>${content}</text>`;
}

/** An SVG chart of speed-ups: for each group, one bar a series. A bar that ends left of the dark line is a loss. */
export function drawChart(title: string, series: readonly string[], groups: readonly Group[]): string {
  const highest = Math.ceil(Math.max(1, ...groups.flatMap(({ speedUps }) => speedUps)));
  const x = (speedUp: number): number => Math.round(LEFT + (speedUp / highest) * (RIGHT - LEFT));
  const pitch = BAR * series.length + GAP;
  const bottom = TOP + pitch * groups.length - GAP / 2;
  const parts = [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 28}" width="${WIDTH}" role="img" font-family="sans-serif" font-size="13">`,
    `<title>${title}</title>`,
    `<rect width="${WIDTH}" height="${bottom + 28}" fill="#fff"/>`,
    text(12, 24, "start", title, 'font-size="15" font-weight="bold"'),
    ...series.flatMap((name, i) => {
      const left = 12 + Math.round((i * (WIDTH - 24)) / series.length);
      return [
        `<rect x="${left}" y="38" width="11" height="11" fill="${COLOURS[i]}"/>`,
        text(left + 16, 48, "start", name),
      ];
    }),
  ];
  for (let level = 0; level <= highest; level++) {
    parts.push(
      `<path d="M${x(level)} ${TOP - GAP / 2}V${bottom}" stroke="${level === 1 ? "#222" : "#e3e3e3"}"/>`,
      text(x(level), bottom + 17, "middle", `${level}×`),
    );
  }
  for (const [index, { label, speedUps }] of groups.entries()) {
    const top = TOP + pitch * index;
    parts.push(text(LEFT - 10, top + (pitch - GAP) / 2 + 4, "end", label));
    for (const [i, speedUp] of speedUps.entries()) {
      parts.push(
        `<rect x="${LEFT}" y="${top + BAR * i}" width="${x(speedUp) - LEFT}" height="${BAR - 2}" fill="${COLOURS[i]}" fill-opacity="0.85"/>`,
        text(Math.max(x(speedUp), x(1)) + 5, top + BAR * i + 10, "start", times(speedUp), 'font-size="11"'),
      );
    }
  }
  return `${parts.join("\n")}\n</svg>\n`;
}
