import { findNodeAtLocation, getNodeValue, type JSONPath, type Node } from "jsonc-parser";
import { InputError } from "../../common/errors.js";
import { quoted } from "../../common/suggest.js";
import { parseJson, propertiesOf, sourceOf } from "../json.js";
import { positionOf, TextError } from "../text/text-error.js";

/** `modules[2].limbBits`. */
function fieldName(path: JSONPath): string {
  const step = (key: string | number): string =>
    typeof key === "number" ? `[${key}]` : /^[\w$]+$/.test(key) ? `.${key}` : `[${quoted(key)}]`;
  return path.map(step).join("").replace(/^\./, "");
}

/** A parsed config file, which can point at any of its fields. */
export class ConfigDocument {
  private readonly text: string;
  private readonly fileName: string;
  private readonly root: Node;

  constructor(text: string, fileName: string) {
    this.text = text;
    this.fileName = fileName;
    try {
      this.root = parseJson(text);
    } catch (error) {
      throw error instanceof TextError
        ? new InputError(`${this.place(error.offset)}: ${error.problem}`, error.hint)
        : error;
    }
    this.checkRepeats(this.root, []);
  }

  /** The plain value of a field; undefined when it is absent. */
  valueAt(path: JSONPath): unknown {
    const node = findNodeAtLocation(this.root, path);
    return node && getNodeValue(node);
  }

  /** A field's value as it was written. */
  sourceAt(path: JSONPath): string | undefined {
    const node = findNodeAtLocation(this.root, path);
    return node && sourceOf(node, this.text);
  }

  /** An error that names a field and its position, or the position of the nearest parent when it is absent. */
  errorAt(path: JSONPath, problem: string, hint?: string): InputError {
    const field = path.length === 0 ? "" : `${fieldName(path)}: `;
    return new InputError(`${this.place(this.offsetOf(path))}: ${field}${problem}`, hint);
  }

  private offsetOf(path: JSONPath): number {
    const node = findNodeAtLocation(this.root, path);
    if (node === undefined) return this.offsetOf(path.slice(0, -1));
    return node.parent?.type === "property" ? node.parent.offset : node.offset;
  }

  private place(offset: number): string {
    const { line, column } = positionOf(this.text, offset);
    return `${this.fileName}:${line}:${column}`;
  }

  /** JSON parsers let the last of two equal keys win, silently. */
  private checkRepeats(node: Node, path: JSONPath): void {
    const seen = new Set<string>();
    for (const { name, key, value } of propertiesOf(node)) {
      if (seen.has(name)) {
        throw new InputError(
          `${this.place(key.offset)}: ${fieldName([...path, name])}: The field is given twice.`,
          "Remove one of them.",
        );
      }
      seen.add(name);
      this.checkRepeats(value, [...path, name]);
    }
    if (node.type === "array")
      for (const [i, item] of (node.children ?? []).entries()) this.checkRepeats(item, [...path, i]);
  }
}
