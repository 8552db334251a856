export interface Series {
  readonly label: string;
  readonly colour: string;
  /** Bits and speed-up, by rising bits. */
  readonly points: readonly (readonly [number, number])[];
}

const [WIDTH, HEIGHT] = [760, 400];
const [LEFT, RIGHT, TOP, BOTTOM] = [52, 680, 48, 348];

function text(x: number, y: number, anchor: string, content: string, more = 'fill="#333"'): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}" ${more}>${content}</text>`;
}

/** An SVG line chart of speed-ups over a logarithmic axis of bits. */
export function drawChart(title: string, series: readonly Series[], target: number): string {
  const points = series.flatMap((one) => one.points);
  const powers = points.map(([bits]) => Math.log2(bits));
  const [first, last] = [Math.floor(Math.min(...powers)), Math.ceil(Math.max(...powers))];
  const highest = Math.ceil(Math.max(target, ...points.map(([, speedUp]) => speedUp)));
  const x = (bits: number): number => Math.round(LEFT + ((Math.log2(bits) - first) / (last - first)) * (RIGHT - LEFT));
  const y = (speedUp: number): number => Math.round(BOTTOM - (speedUp / highest) * (BOTTOM - TOP));

  const parts = [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" role="img" font-family="sans-serif" font-size="13">`,
    `<title>${title}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(LEFT, 26, "start", title, 'font-size="15" font-weight="bold" fill="#111"'),
    text((LEFT + RIGHT) / 2, BOTTOM + 40, "middle", "Bits of the modulus and of the exponent"),
  ];
  for (let level = 0; level <= highest; level++) {
    parts.push(`<path d="M${LEFT} ${y(level)}H${RIGHT}" stroke="${level === 1 ? "#333" : "#e3e3e3"}"/>`);
    parts.push(text(LEFT - 8, y(level) + 4, "end", `${level}×`));
  }
  for (let bits = 2 ** first; bits <= 2 ** last; bits *= 2) {
    parts.push(
      `<path d="M${x(bits)} ${TOP}V${BOTTOM}" stroke="#e3e3e3"/>`,
      text(x(bits), BOTTOM + 18, "middle", `${bits}`),
    );
  }
  parts.push(
    `<path d="M${LEFT} ${y(target)}H${RIGHT}" stroke="#777" stroke-dasharray="5 4"/>`,
    text(LEFT + 8, y(target) - 6, "start", `target, ${target}×`, 'fill="#666"'),
    text(LEFT + 8, y(1) + 16, "start", "noble"),
  );
  for (const { label, colour, points } of series) {
    const line = points.map(([bits, speedUp]) => `${x(bits)},${y(speedUp)}`).join(" ");
    parts.push(
      `<polyline points="${line}" fill="none" stroke="${colour}" stroke-width="2"/>`,
      ...points.map(([bits, speedUp]) => `<circle cx="${x(bits)}" cy="${y(speedUp)}" r="3" fill="${colour}"/>`),
      text(RIGHT + 10, y(points.at(-1)?.[1] ?? 0) + 4, "start", label, `font-weight="bold" fill="${colour}"`),
    );
  }
  return `${parts.join("\n")}\n</svg>\n`;
}
