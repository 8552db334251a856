import { InputError } from "../../common/errors.js";
import type { Candidate } from "../candidates.js";
import { derCandidates, encryptedKey, isDer } from "./der.js";

/** Word processors turn runs of hyphens into dashes. */
const BEGIN = /[-–—]{2,5} ?BEGIN ([A-Z](?:[A-Z\d. #_/]|[-–](?=[A-Z\d])){0,40}?) ?[-–—]{2,5}/g;
const END = /[-–—]{2,5} ?END /;
const SSH_PUBLIC_KEY = /(?:^|\s)(?:ssh-(?:rsa|dss|ed25519)|ecdsa-sha2-\w{1,20}) AAAA|^PuTTY-User-Key-File/;

function sshKey(): InputError {
  return new InputError(
    "The key is in an SSH format.",
    "Convert its public half: ssh-keygen -e -m PKCS8 -f FILE | limbsmith generate --from -",
  );
}

/** The bytes of a base64 text, which may be indented, or cut into string literals with escaped line ends. */
function base64Bytes(body: string): Buffer | undefined {
  const compact = body.replace(/\\[rn]|["'][ \t]{0,9}[+,]|[\s"'>\\]/g, "");
  return /^[A-Za-z\d+/]+={0,2}$/.test(compact) ? Buffer.from(compact, "base64") : undefined;
}

function blockCandidates(label: string, rest: string): Candidate[] {
  if (/SSH/.test(label)) throw sshKey();
  if (/PGP/.test(label))
    throw new InputError("OpenPGP keys are not read.", "Print the modulus with gpg --list-packets --verbose.");
  const end = rest.search(END);
  if (end < 0)
    throw new InputError(`The PEM block ${label} is cut short: it has no END line.`, "Copy the whole block.");
  if (/Proc-Type: ?4, ?ENCRYPTED/.test(rest)) throw encryptedKey();
  const bytes = base64Bytes(rest.slice(0, end));
  if (bytes === undefined)
    throw new InputError(`The PEM block ${label} is damaged: it is not base64.`, "Copy or export it again.");
  return derCandidates(bytes);
}

/** The moduli of all PEM blocks in a text, or of a PEM body with no BEGIN line; undefined for any other text. */
export function pemCandidates(text: string): Candidate[] | undefined {
  const blocks = [...text.matchAll(BEGIN)];
  if (blocks.length > 0) {
    return blocks.flatMap(({ 0: line, 1: label = "", index }, i) =>
      blockCandidates(label, text.slice(index + line.length, blocks[i + 1]?.index)).map((candidate) =>
        blocks.length === 1 ? candidate : { ...candidate, name: `${candidate.name} in block ${i + 1} (${label})` },
      ),
    );
  }
  if (SSH_PUBLIC_KEY.test(text)) throw sshKey();
  if (END.test(text))
    throw new InputError("The PEM block is cut short: it has no BEGIN line.", "Copy the whole block.");
  const bytes = /^\s*M/.test(text) ? base64Bytes(text) : undefined;
  return bytes && isDer(bytes) ? derCandidates(bytes) : undefined;
}
