import { ts } from "ts-morph";
import type { Layout } from "../../layout/plan.js";
import { KERNEL_EFFECTS } from "../../proof/conversions.js";
import { CONTEXT_BUILDER, checkContext } from "../context.js";
import type { ModuleText } from "../module-text.js";
import { resolve, usesIn } from "../scopes.js";
import { identifierName, notUnderstood } from "../syntax.js";
import { TrustedHelpers } from "./helpers.js";

const KERNELS: readonly string[] = [...Object.keys(KERNEL_EFFECTS), "isReduced"];
const HELPERS: readonly string[] = `newLimbs modulo writeWords readWords bufferBytes bufferedBytes bigIntOfLimbs
  checkBytes checkBigInt checkElement bitLength BYTE_BUFFER`.split(/\s+/);
/** read/constants.ts checks these against their definitions. */
const CONSTANTS: readonly string[] = ["MODULUS", "BYTES", "R2_MOD_M", "LIMBS", "LIMB_BITS", "MAX_BITS"];

/** How a context works out its constants, without spaces and quotes. */
const CONTEXT_CONSTANTS: Readonly<Record<string, string>> = {
  BITS: "bitLength(MODULUS)",
  BYTES: "Math.ceil(BITS/8)",
  R: "1n<<BigInt(LIMBS*LIMB_BITS)",
  R2: "1n<<BigInt(2*LIMBS*LIMB_BITS)",
  MU: "R2/MODULUS",
  R2_MOD_M: "R2-MU*MODULUS",
  storedSquare: "REDUCTION===montgomery?R2_MOD_M:1n",
  storedFactor: "REDUCTION===montgomery?R:1n",
  scaleBits: "MAX_BITS-BITS",
};

/** Tells which names in a conversion are the kernels, helpers and constants that they seem to be. */
export class Meanings {
  readonly helpers: TrustedHelpers;
  private readonly builder: ts.FunctionDeclaration | undefined;
  private readonly unpacked: readonly ts.Node[];

  constructor(
    private readonly text: ModuleText,
    layout: Layout,
  ) {
    this.helpers = new TrustedHelpers(text, layout);
    this.builder = layout.modulus === undefined ? text.functions.get(CONTEXT_BUILDER) : undefined;
    this.unpacked = this.builder ? checkContext(text) : [];
  }

  /** The name, if an expression is one whose meaning is known. Fails if something else goes by such a name. */
  of(expression: ts.Expression): string | undefined {
    const name = identifierName(expression) ?? "";
    const genuine = this.isGenuine(name, resolve(name, expression));
    if (genuine === false) notUnderstood(expression, "this is not what its name says");
    return genuine && name;
  }

  /** Checks the constants that a context works out, whether or not a conversion uses them. */
  checkContextConstants(): void {
    const body = this.builder?.body;
    for (const name of Object.keys(CONTEXT_CONSTANTS)) {
      const declaration = body && resolve(name, body);
      if (declaration && !this.isGenuine(name, declaration))
        notUnderstood(declaration, "this is not what its name says");
    }
  }

  isBuiltIn(expression: ts.Expression, name: string): boolean {
    return identifierName(expression) === name && !resolve(name, expression);
  }

  /** The value of a constant of the module, or of a context. */
  initializerOf(declaration: ts.Node): ts.Expression | undefined {
    if (!ts.isVariableDeclaration(declaration) || !(declaration.parent.flags & ts.NodeFlags.Const)) return undefined;
    const scope = declaration.parent.parent.parent;
    return scope === this.text.file || scope === this.builder?.body ? declaration.initializer : undefined;
  }

  private isGenuine(name: string, declaration: ts.Node | undefined): boolean | undefined {
    const { builder, text } = this;
    const topLevel = declaration !== undefined && declaration === text.declarationOf(name);
    if (HELPERS.includes(name)) {
      this.helpers.check(name);
      return topLevel;
    }
    if (KERNELS.includes(name)) {
      return builder ? this.unpacked.some((one) => one === declaration) : topLevel && text.routines.has(name);
    }
    if (!builder) return CONSTANTS.includes(name) ? topLevel : undefined;
    if (name === "MODULUS" || name === "REDUCTION")
      return declaration === builder.parameters[Number(name !== "MODULUS")];
    if (name === "Math" || name === "BigInt") return declaration === undefined;
    if (!Object.hasOwn(CONTEXT_CONSTANTS, name)) return CONSTANTS.includes(name) ? topLevel : undefined;
    const initializer = declaration && this.initializerOf(declaration);
    if (!initializer || initializer.getText().replace(/[\s"']|,(?=\s*\))/g, "") !== CONTEXT_CONSTANTS[name])
      return false;
    return usesIn(initializer).every((use) => this.of(use) !== undefined);
  }
}
