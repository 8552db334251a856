import { Project, ts } from "ts-morph";
import { toCommonJs } from "./common-js.js";

/** Type-checks a module and compiles it to ES2020 and its declarations. */
export function compileModule(source: string, language: "js" | "cjs" = "js"): { code: string; declarations: string } {
  const project = new Project({
    useInMemoryFileSystem: true,
    compilerOptions: {
      strict: true,
      declaration: true,
      target: ts.ScriptTarget.ES2020,
      module: ts.ModuleKind.ES2020,
      lib: ["lib.es2020.d.ts"],
      types: [],
      skipLibCheck: true,
      noEmitOnError: true,
      newLine: ts.NewLineKind.LineFeed,
    },
    manipulationSettings: { newLineKind: ts.NewLineKind.LineFeed },
  });
  project.createSourceFile("module.ts", source);
  const result = project.emitToMemory();
  const output = (ending: string): string => {
    const file = result.getFiles().find(({ filePath }) => filePath.endsWith(ending));
    if (!file)
      throw new Error(`internal error: ${project.formatDiagnosticsWithColorAndContext(result.getDiagnostics())}`);
    return file.text.replace(/^(?: {4})+/gm, (spaces) => spaces.slice(spaces.length / 2));
  };
  const code = output(".js");
  return { code: language === "cjs" ? toCommonJs(code) : code, declarations: output(".d.ts") };
}
