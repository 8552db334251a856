/** Finds out which of WebAssembly's later instruction sets an engine has, and keeps a module from seeing some. */

export type InstructionSet = "plain" | "fma" | "wide";

/** A module with one function, exported as `f`, that gives its result in the first lane or word. */
function functionOf(type: number, arity: number, body: number[]) {
  const section = (id: number, bytes: number[]) => [id, bytes.length + 1, 1, ...bytes];
  const bytes = Uint8Array.from([
    ...[0, 97, 115, 109, 1, 0, 0, 0],
    ...section(1, [0x60, arity, ...Array(arity).fill(type), 1, type]),
    ...section(3, [0]),
    ...section(7, [1, 102, 0, 0]),
    ...section(10, [body.length + 2, 0, ...body, 0x0b]),
  ]);
  return WebAssembly.validate(bytes) ? new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports.f : undefined;
}

const OPCODES = { fma: [0xfd, 0x87, 2], wide: [0xfc, 22] };

/** The sets that work here, by probes that are not the modules' own. */
export function availableSets(): InstructionSet[] {
  const splat = (local: number) => [0x20, local, 0xfd, 20];
  const madd = functionOf(0x7c, 3, [...splat(0), ...splat(1), ...splat(2), ...OPCODES.fma, 0xfd, 33, 0]);
  const product = functionOf(0x7e, 2, [0x20, 0, 0x20, 1, ...OPCODES.wide, 0x1a]);
  const fuses = madd?.(2 ** 27 + 1, 2 ** 27 + 1, -(2 ** 54) - 2 ** 28) === 1;
  return ["plain", ...(fuses ? ["fma" as const] : []), ...(product?.(6n, 7n) === 42n ? ["wide" as const] : [])];
}

/**
 * Runs `action` on an engine that seems to lack the other working sets. One that is there and does not work stays
 * visible, since a module has to refuse that itself.
 */
export async function withOnly(set: InstructionSet, action: () => Promise<void>) {
  const { validate } = WebAssembly;
  const hidden = availableSets().flatMap((other) => (other === set || other === "plain" ? [] : `,${OPCODES[other]},`));
  WebAssembly.validate = (bytes) => !hidden.some((opcode) => `${bytes}`.includes(opcode)) && validate(bytes);
  try {
    await action();
  } finally {
    WebAssembly.validate = validate;
  }
}

/** The binaries with a memory, and so not the probes, that are compiled while `action` runs. */
export async function compiledDuring(action: () => Promise<void>) {
  const binaries: Uint8Array[] = [];
  if (!("WebAssembly" in globalThis)) return action().then(() => binaries);
  const { Module } = WebAssembly;
  WebAssembly.Module = new Proxy(Module, {
    construct(_, [bytes]) {
      const module = new Module(bytes);
      if (Module.exports(module).some(({ kind }) => kind === "memory")) binaries.push(bytes);
      return module;
    },
  });
  await action().finally(() => {
    WebAssembly.Module = Module;
  });
  return binaries;
}

/** Whether `i64.add128` is in it too often to be a part of constants. */
export function usesWide(binary: Uint8Array) {
  return `${binary}`.split(",252,19,").length > 20;
}
