import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, inject, test } from "vitest";
import { save } from "./project.js";
import { createWorkspace, node, npx, ROOT, run } from "./workspace.js";

const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const installed = join(inject("site"), "installed");

function hashesOfPackage(project: string) {
  const folder = join(project, "node_modules/limbsmith");
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => statSync(join(folder, file)).isFile())
    .map(
      (file) =>
        `${file} ${createHash("sha256")
          .update(readFileSync(join(folder, file)))
          .digest("hex")}`,
    )
    .sort();
}

describe("the repository", () => {
  let workspace: Awaited<ReturnType<typeof createWorkspace>>;
  beforeAll(async () => {
    workspace = await createWorkspace();
  });
  afterAll(() => workspace.remove());

  test("as a fresh clone, generates a module that gives right answers, straight after npm ci", async () => {
    const clone = join(workspace.folder, "clone");
    await run(workspace.folder, "git", "clone", "--quiet", workspace.repository, clone);
    await run(clone, "npm", "ci", "--prefer-offline");
    await npx(clone, "limbsmith", "generate", "2^127 - 1", "--out", "field.ts");
    const script = 'import { modPow } from "./field.ts"; console.log(String(modPow(2n, 130n)));';
    expect(await node(clone, "--import", "tsx", "--input-type=module", "--eval", script)).toBe("8");
  });

  test("as a git URL, installs the files of the tarball", async () => {
    const project = join(workspace.folder, "from-git");
    save(project, "package.json", { private: true });
    await run(project, "npm", "install", "--prefer-offline", `git+${pathToFileURL(workspace.repository)}`);
    expect(hashesOfPackage(project)).toEqual(hashesOfPackage(installed));
    expect((await npx(project, "limbsmith", "--version")).trim()).toBe(version);
  });

  test.each([".", "test/engines", "test/package/toolchains"])(
    "has no download address in the lock file of %s",
    (path) => {
      const { packages } = JSON.parse(readFileSync(join(ROOT, path, "package-lock.json"), "utf8"));
      expect(Object.keys(packages).filter((name) => "resolved" in packages[name])).toEqual([]);
    },
  );
});
