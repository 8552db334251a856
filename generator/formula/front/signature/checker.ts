/** Signatures that take TypeScript's checker to read. It needs half a second to start, so it is asked last. */
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import type * as Tsconfig from "get-tsconfig";
import { Project, ts } from "ts-morph";
import type { FormulaSources } from "../../../spec/formula-sources.js";
import { refuse } from "../refusal.js";
import { TypeReader, Unfit } from "./checked-types.js";
import { checkRequired, documentationOf, named, refuseUntyped, type Signature } from "./declared.js";
import type { Type } from "./types.js";

type Unnamed = Parameters<typeof named>[0][number];

/** The options of the nearest tsconfig.json or jsconfig.json that say where imports lead. */
function aliasesFor(location: string): ts.CompilerOptions {
  const { getTsconfig, createPathsMatcher } = createRequire(import.meta.url)("get-tsconfig") as typeof Tsconfig;
  try {
    const config = getTsconfig(dirname(location)) ?? getTsconfig(dirname(location), "jsconfig.json");
    if (!config) return {};
    const { baseUrl, paths = {} } = config.config.compilerOptions ?? {};
    const match = createPathsMatcher(config);
    return {
      ...(baseUrl !== undefined && { baseUrl: resolve(dirname(config.path), baseUrl) }),
      paths: Object.fromEntries(Object.keys(paths).map((pattern) => [pattern, match?.(pattern) ?? []])),
    };
  } catch {
    return {};
  }
}

function projectOf(sources: FormulaSources): { project: Project; entry: ts.SourceFile } {
  const [{ disk, path, text }] = sources;
  const project = new Project({
    useInMemoryFileSystem: !disk,
    compilerOptions: {
      ...(disk && aliasesFor(disk.location)),
      allowJs: true,
      maxNodeModuleJsDepth: 2,
      strict: true,
      lib: ["lib.es2022.d.ts"],
      types: [],
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Preserve,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      customConditions: ["node"],
    },
  });
  const folder = "/a/b/c/d";
  for (const file of disk ? [] : sources.slice(1)) project.createSourceFile(`${folder}/${file.path}`, file.text);
  const globals = `declare module "limbsmith/formula" { export const mod: (x: bigint, m: bigint) => bigint, inv: typeof mod, pow: (x: bigint, e: bigint, m: bigint) => bigint } interface Buffer extends Uint8Array {}`;
  project.createSourceFile(`${folder}/limbsmith-globals.d.ts`, globals);
  return {
    project,
    entry: project.createSourceFile(disk?.location ?? `${folder}/${path}`, text, { overwrite: true }).compilerNode,
  };
}

export class Checker {
  private readonly checker: ts.TypeChecker;
  private readonly entry: ts.SourceFile;

  constructor(sources: FormulaSources) {
    const { project, entry } = projectOf(sources);
    this.checker = project.getTypeChecker().compilerObject;
    this.entry = entry;
  }

  private typeOf(name: string): ts.Type | undefined {
    const { checker, entry } = this;
    const module = checker.getSymbolAtLocation(entry) ?? (entry as { symbol?: ts.Symbol }).symbol;
    const whole = module && checker.getTypeOfSymbol(module.exports?.get(ts.InternalSymbolName.ExportEquals) ?? module);
    const symbol = whole?.getProperty(name);
    return symbol ? checker.getTypeOfSymbol(symbol) : name === "default" ? whole : undefined;
  }

  /** @param site where the entry file exports it. Refusals point there, as the types may be in files that do not run. */
  signature(name: string, site: ts.Node, syntax: ts.SignatureDeclaration | undefined): Signature {
    const { checker } = this;
    const [signature, ...others] = this.typeOf(name)?.getCallSignatures() ?? [];
    if (!signature || others.length > 0) {
      const problem = signature ? "has several signatures" : "has no type that says what it takes";
      return refuse(site, `\`${name}\` ${problem}.`, "Export a function with typed parameters that calls it.");
    }
    const parameters = signature.parameters.flatMap((symbol, index): Unnamed | Unnamed[] => {
      const declaration = symbol.valueDeclaration;
      const isOwn = syntax?.getSourceFile() === site.getSourceFile();
      const place = (isOwn && syntax.parameters[index]) || site;
      const type = checker.getTypeOfSymbol(symbol);
      const parameter = declaration && ts.isParameter(declaration) ? declaration : undefined;
      // What `bind` and wrappers give takes a rest parameter whose type is a tuple.
      const isSpread = parameter?.dotDotDotToken !== undefined && checker.isTupleType(type);
      if (parameter && !isSpread) checkRequired(parameter, place);
      const isTyped = declaration && (ts.getJSDocType(declaration) ?? (declaration as ts.ParameterDeclaration).type);
      if (type.flags & ts.TypeFlags.Any && !isTyped) refuseUntyped(place, symbol.name);
      try {
        const isNamed = /^(?!__\d)[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(symbol.name);
        const read = new TypeReader(checker, place).read(type);
        if (isSpread && read.kind === "tuple") return read.items.map((item) => ({ own: undefined, type: item }));
        return { own: isNamed ? symbol.name : undefined, type: read };
      } catch (error) {
        if (!(error instanceof Unfit)) throw error;
        return refuse(place, `an exported function cannot take ${error.what}.`, error.hint);
      }
    });
    const result = (): Type | undefined => {
      try {
        return new TypeReader(checker, site).read(signature.getReturnType());
      } catch (error) {
        if (error instanceof Unfit) return undefined;
        throw error;
      }
    };
    const documentation = documentationOf(site) ?? (syntax && documentationOf(syntax));
    return { site: syntax ?? site, documentation, parameters: named(parameters), result };
  }
}
