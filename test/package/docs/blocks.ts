import { marked, type Token } from "marked";

export interface Block {
  /** The line of the opening fence, from 1. */
  readonly line: number;
  readonly language: string;
  readonly text: string;
  /** The reason given by `<!-- not run: … -->`. */
  readonly excuse?: string;
}

export interface Page {
  readonly blocks: Block[];
  /** The text of every inline code span. */
  readonly spans: string[];
}

/** Finds the code of a Markdown page, in lists, quotations and HTML comments too. */
export function readPage(markdown: string): Page {
  const page: Page = { blocks: [], spans: [] };
  const lines = markdown.split("\n");
  let cursor = 0;
  let excuse: string | undefined;

  function locate(raw: string): number {
    const own = raw.trim().split("\n");
    const index = lines.findIndex((line, at) => at >= cursor && line.includes(own[0] as string));
    cursor = index + own.length;
    return index + 1;
  }

  function visit(token: Token): void {
    if (token.type === "space") return;
    const reason = excuse;
    excuse = undefined;
    if (token.type === "code") {
      page.blocks.push({ line: locate(token.raw), language: token.lang ?? "", text: token.text, excuse: reason });
    } else if (token.type === "codespan") {
      page.spans.push(token.text);
    } else if (token.type === "html") {
      const comment = /^\s*<!--(.*)-->\s*$/s.exec(token.raw)?.[1];
      excuse = comment && /^\s*not run:\s*(\S.*?)\s*$/s.exec(comment)?.[1];
      if (comment && !excuse) marked.walkTokens(marked.lexer(comment), visit);
      // Markdown shows no block inside other HTML, so this is reported as one that has no language.
      else if (!comment && /```|<pre\b/.test(token.raw)) visit({ type: "code", raw: token.raw, text: token.raw });
    }
  }

  marked.walkTokens(marked.lexer(markdown), visit);
  return page;
}

export type Role =
  { kind: "program" | "commands" | "output" | "excused" } | { kind: "file" | "excerpt"; path: string; body: string };

const ROLES: Record<string, "program" | "commands" | "output"> = {
  ts: "program",
  js: "program",
  sh: "commands",
  text: "output",
};

export function classify({ language, text, excuse }: Block): Role {
  if (excuse !== undefined) return { kind: "excused" };
  const [first = "", ...rest] = text.split("\n");
  const [, from, path] = /^(?:\/\/|#) (from )?((?:[\w-][\w.-]*\/)*[\w.-]*\.[a-z]\w*)$/.exec(first) ?? [];
  if (path !== undefined && language !== "") {
    if (from) return { kind: "excerpt", path, body: rest.join("\n") };
    // JSON has no comments. The empty line keeps the line numbers of errors.
    return { kind: "file", path, body: `${[path.endsWith(".json") ? "" : first, ...rest].join("\n")}\n` };
  }
  const kind = Object.hasOwn(ROLES, language) ? ROLES[language] : undefined;
  if (kind !== undefined) return { kind };
  throw new Error(
    `A block with ${language ? `the language "${language}"` : "no language"} cannot be checked. Mark it ts, js, sh or ` +
      "text, or name a file on its first line: see test/package/README.md.",
  );
}
