import { checkedIn } from "../modules.js";
import { atLeast, type Case, comparison, type Entrant, ours, peers, type Target } from "./comparison.js";
import type { Section } from "./section.js";
import { preset, random, type Subject } from "./subjects.js";

type Power = "pow" | "powVartime" | "multiPow" | "fixedBase";

function plain({ name, plain }: Subject, operation: Power, ...targets: Target[]): Entrant {
  return ours(`\`${operation}\`, ${name}`, operation, plain, ...targets);
}

function wasm({ name, wasm }: Subject, operation: Power, ...targets: Target[]): Entrant {
  return ours(`\`${operation}\`, ${name}, \`--wasm\``, operation, wasm, ...targets);
}

const bn254 = preset("bn254-fr");
const odd254 = random(254);
const single: Entrant = { ...plain(bn254, "powVartime"), name: "one `powVartime`" };

export const pow: Section = comparison([
  {
    modulus: bn254.modulus,
    ours: [
      plain(bn254, "powVartime", atLeast(3, "noble")),
      plain(bn254, "pow"),
      plain(bn254, "fixedBase"),
      wasm(bn254, "powVartime", atLeast(5, "noble"), atLeast(1.3, "ffjavascript"), atLeast(1.3, "mcl-wasm")),
      wasm(bn254, "pow"),
    ],
    peers: peers("powVartime", "noble", "bn.js", "ffjavascript", "mcl-wasm"),
  },
  {
    modulus: odd254.modulus,
    ours: [plain(odd254, "powVartime"), wasm(odd254, "powVartime", atLeast(5, "noble"))],
    peers: peers("powVartime", "noble", "bn.js"),
  },
  {
    modulus: bn254.modulus,
    ours: [plain(bn254, "multiPow", { peer: single.name, timeShare: 1.35 })],
    peers: [...peers("multiPow", "noble"), single],
  },
]);

function native({ modulus }: Subject, ...entrants: Entrant[]): Case {
  return { modulus, ours: entrants, peers: peers("powVartime", "noble", "OpenSSL") };
}

function runTime(subject: Subject, context: Entrant["context"]): Entrant {
  const name = `\`powVartime\`, ${subject.name}, \`${context}\``;
  return { ...ours(name, "powVartime", checkedIn("bits2048")), context };
}

const [odd1024, odd2048, even2048] = [random(1024), random(2048), random(2048, "even")];
const [modp2048, modp4096, modp8192] = [preset("modp2048"), preset("modp4096"), preset("modp8192")];

export const large: Section = comparison([
  native(odd1024, plain(odd1024, "powVartime", atLeast(1.3, "noble")), wasm(odd1024, "powVartime")),
  native(
    modp2048,
    plain(modp2048, "powVartime", atLeast(1.3, "noble")),
    plain(modp2048, "pow"),
    plain(modp2048, "fixedBase", atLeast(4, "noble")),
    wasm(modp2048, "powVartime", atLeast(2.2, "noble")),
    wasm(modp2048, "pow"),
    wasm(modp2048, "fixedBase"),
  ),
  native(
    odd2048,
    plain(odd2048, "powVartime", atLeast(1.3, "noble")),
    wasm(odd2048, "powVartime", atLeast(2.2, "noble")),
    runTime(odd2048, "createMontgomery"),
  ),
  {
    modulus: even2048.modulus,
    ours: [
      plain(even2048, "powVartime", atLeast(1.3, "noble")),
      wasm(even2048, "powVartime"),
      runTime(even2048, "createBarrett"),
    ],
    peers: peers("powVartime", "noble"),
  },
  native(modp4096, plain(modp4096, "powVartime"), wasm(modp4096, "powVartime", atLeast(1.8, "noble"))),
  native(modp8192, plain(modp8192, "powVartime"), wasm(modp8192, "powVartime")),
]);
