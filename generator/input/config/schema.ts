import { Ajv, type ErrorObject } from "ajv";
import type { JSONPath } from "jsonc-parser";
import type { InputError } from "../../common/errors.js";
import { alternatives, didYouMean } from "../../common/suggest.js";
import { SIZE_LIMIT } from "../limits.js";
import { shown } from "../option-values.js";
import { packageJson } from "../package-files.js";
import type { ConfigDocument } from "./document.js";

const FORMAT_VERSION = 1;
const EXAMPLE = '{ "version": 1, "modules": [{ "modulus": "bn254-fr", "out": "src/fr.ts" }] }';

const TYPE_NAMES: Readonly<Record<string, string>> = {
  object: "an object",
  array: "an array",
  string: "a string",
  integer: "an integer",
  boolean: "true or false",
};

const validate = new Ajv({
  allErrors: true,
  allowUnionTypes: true,
  verbose: true,
  // VS Code reads these two.
  keywords: ["allowComments", "allowTrailingCommas"],
}).compile(packageJson<object>("schema.json"));

function explained(document: ConfigDocument, error: ErrorObject): InputError {
  const { keyword, params, data, parentSchema } = error;
  const path: JSONPath = error.instancePath
    .split("/")
    .slice(1)
    .map((key) => (/^\d+$/.test(key) ? Number(key) : key));
  const field = path.at(-1);
  switch (keyword) {
    case "additionalProperties": {
      const known = Object.keys(parentSchema?.properties);
      const hint = didYouMean(params.additionalProperty, known) ?? `The fields here are ${known.join(", ")}.`;
      return document.errorAt([...path, params.additionalProperty], "There is no such field.", hint);
    }
    case "required":
      return document.errorAt([...path, params.missingProperty], "The field is missing.", `For example: ${EXAMPLE}`);
    case "oneOf":
      return document.errorAt(path, 'A module needs exactly one of "modulus", "from", "limbs" and "bits".');
    case "dependencies":
      return document.errorAt([...path, params.property], `It needs "${params.missingProperty}" beside it.`);
    case "type": {
      const wanted = alternatives([params.type].flat().map((type: string) => TYPE_NAMES[type] ?? type));
      const hint = path.length === 0 ? `For example: ${EXAMPLE}` : undefined;
      return document.errorAt(path, `Expected ${wanted}, not ${shown(data)}.`, hint);
    }
    case "enum":
      return document.errorAt(
        path,
        `Expected ${alternatives(params.allowedValues)}, not ${shown(data)}.`,
        didYouMean(shown(data).replaceAll('"', ""), params.allowedValues),
      );
    case "const":
      return document.errorAt(path, `Expected ${params.allowedValue}, not ${shown(data)}.`);
    case "minimum":
      return document.errorAt(path, `${data} is too small: the least is ${params.limit}.`);
    case "maximum":
      return document.errorAt(
        path,
        `${data} is past ${field === "limbs" || field === "bits" ? SIZE_LIMIT : `the limit of ${params.limit}`}.`,
      );
    case "minItems":
    case "minLength":
      return document.errorAt(path, "It is empty.");
    default:
      return document.errorAt(path, `The value ${error.message}.`);
  }
}

/** A later format may have any shape, so this comes before every other complaint. */
function checkVersion(document: ConfigDocument): void {
  const version = document.valueAt(["version"]);
  if (typeof version === "number" && Number.isInteger(version) && version > FORMAT_VERSION) {
    throw document.errorAt(
      ["version"],
      `The file is in format version ${version}, and this limbsmith reads version ${FORMAT_VERSION}.`,
      "Upgrade limbsmith.",
    );
  }
}

/** A JSON number is a double, so its digits are checked as they were written. */
function checkExactModuli(document: ConfigDocument): void {
  const modules = document.valueAt(["modules"]);
  for (const [index, entry] of (Array.isArray(modules) ? modules : []).entries()) {
    if (typeof entry?.modulus !== "number") continue;
    const path = ["modules", index, "modulus"];
    if (entry.modulus > Number.MAX_SAFE_INTEGER) {
      throw document.errorAt(
        path,
        "A JSON number of 2^53 or more would be rounded.",
        "Write the modulus as a string: put it in double quotes.",
      );
    }
    if (/\.\d*[1-9]/.test(document.sourceAt(path) ?? ""))
      throw document.errorAt(path, "The modulus is not an integer.");
  }
}

/** Checks a config against the published schema, and throws the most telling of its errors. */
export function checkSchema(document: ConfigDocument): void {
  checkVersion(document);
  checkExactModuli(document);
  if (validate(document.valueAt([]))) return;
  const errors = (validate.errors ?? []).filter(({ schemaPath }) => !/\/oneOf\/\d/.test(schemaPath));
  // A mistyped name also shows as a missing field, and an entry of the wrong type fails `oneOf` too.
  const rank = ({ keyword }: ErrorObject): number =>
    keyword === "additionalProperties" ? 0 : keyword === "oneOf" ? 2 : 1;
  throw explained(document, errors.toSorted((a, b) => rank(a) - rank(b))[0] as ErrorObject);
}
