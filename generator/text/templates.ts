import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import Handlebars from "handlebars";
import { arrayLiteral, hexLiteral, jsdoc, zerosLiteral } from "./format.js";

/** The signature and the description of a function of the public API. */
export interface ApiEntry {
  readonly name: string;
  readonly signature: string;
  readonly text: string;
}

export type TemplateData = Readonly<Record<string, unknown>>;

const FOLDER = join(dirname(createRequire(import.meta.url).resolve("limbsmith/package.json")), "templates");
const compiled = new Map<string, Handlebars.TemplateDelegate>();
const handlebars = Handlebars.create();

handlebars.registerHelper({
  hex: hexLiteral,
  zeros: zerosLiteral,
  list: arrayLiteral,
  jsdoc,
  /** The head of an API function: documented and exported in a fixed module, bare inside a context's factory. */
  declare(name: string, { data }: Handlebars.HelperOptions): string {
    const { api, sized } = data.root as { api: ReadonlyMap<string, ApiEntry>; sized: boolean };
    const entry = api.get(name);
    if (!entry) throw new Error(`internal error: api.hbs does not describe ${name}`);
    return `${sized ? "" : `${jsdoc(entry.text)}\nexport `}function ${name}${entry.signature}`;
  },
});

function template(name: string): Handlebars.TemplateDelegate {
  if (compiled.size === 0) {
    for (const file of readdirSync(FOLDER, { recursive: true, encoding: "utf8" }).filter((f) => f.endsWith(".hbs"))) {
      const source = readFileSync(join(FOLDER, file), "utf8").replaceAll("\r\n", "\n");
      const key = file.replaceAll("\\", "/").replace(/\.hbs$/, "");
      const delegate = handlebars.compile(source, { strict: true, noEscape: true });
      compiled.set(key, delegate);
      handlebars.registerPartial(key, delegate);
    }
  }
  const delegate = compiled.get(name);
  if (!delegate) throw new Error(`internal error: no template ${name}`);
  return delegate;
}

/** The text of a template, as it is written. */
export function templateText(name: string): string {
  return readFileSync(join(FOLDER, `${name}.hbs`), "utf8").replaceAll("\r\n", "\n");
}

export function render(name: string, data: TemplateData): string {
  return template(name)(data);
}

/** The entries of templates/api.hbs that apply to a module. */
export function describeApi(data: TemplateData): Map<string, ApiEntry> {
  const api = new Map<string, ApiEntry>();
  const entry = (name: string, signature: string, options: Handlebars.HelperOptions): void => {
    api.set(name, { name, signature, text: options.fn(data).trim() });
  };
  template("api")(data, { helpers: { entry } });
  return api;
}
