import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { SourcePackage } from "../../spec/reached-source.js";
import { MAX_FILE_BYTES } from "../limits.js";

export interface InstalledPackage extends SourcePackage {
  readonly root: string;
}

type Manifest = Readonly<Record<string, unknown>>;

const MAX_NOTICES = 8;

/** A link is not followed: it could lead out of the package. */
function textAt(path: string): string | undefined {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  return stats?.isFile() && stats.size <= MAX_FILE_BYTES ? readFileSync(path, "utf8") : undefined;
}

function manifestIn(folder: string): Manifest | undefined {
  try {
    const text = textAt(join(folder, "package.json"));
    return text === undefined ? undefined : Object(JSON.parse(text.replace(/^\ufeff/, "")));
  } catch {
    return undefined;
  }
}

/** The package.json files above a file, the nearest first. */
function* manifestsAbove(location: string): Generator<readonly [string, Manifest]> {
  for (
    let [folder, below] = [dirname(location), location];
    folder !== below;
    [folder, below] = [dirname(folder), folder]
  ) {
    if (basename(folder) === "node_modules") return;
    const manifest = manifestIn(folder);
    if (manifest) yield [folder, manifest];
  }
}

export function isInModuleScope(location: string): boolean {
  const [nearest] = manifestsAbove(location);
  return nearest?.[1].type === "module";
}

/** The folder of the package that a file is installed as part of. */
export function installedRoot(location: string): string | undefined {
  return /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+(?=[\\/])/.exec(location)?.[0];
}

/** The folder of the package `name`, if the file is in it. A workspace links such folders from anywhere. */
export function linkedRoot(location: string, name: string): string | undefined {
  for (const [folder, manifest] of manifestsAbove(location)) if (manifest.name === name) return folder;
  return undefined;
}

/** Lines such as "Copyright (c) 2020 A. Person", and not the clauses and blank forms of a licence. */
function noticesIn(text: string): string[] {
  const lines = text.split("\n").map((line) =>
    line
      .slice(0, 300)
      .replace(/^[\s/*!#]+|\s*\*\/.*/g, "")
      .trim(),
  );
  const isNotice = (line: string): boolean =>
    /(?:copyright|\(c\)|©)[\s:]*(?:\d{4}|\(c\)|©)|^Copyright (?!notice|holder|owner|and|license)/i.test(line) &&
    !/[[{<](?:yyyy|year)|Free Software Foundation|^copyright [a-z]/.test(line);
  return [...new Set(lines.filter(isNotice))].slice(0, MAX_NOTICES);
}

/** @param code one of its files, whose opening comment may have the notice that no licence file has */
export function describePackage(root: string, code: string): InstalledPackage {
  const manifest = manifestIn(root) ?? {};
  const field = (value: unknown): string | undefined => (typeof value === "string" ? value.slice(0, 214) : undefined);
  const licences = readdirSync(root).filter((name) => /^(?:licen[cs]e|copying|notice)/i.test(name));
  const notices = noticesIn(
    licences
      .sort()
      .map((name) => textAt(join(root, name)) ?? "")
      .join("\n"),
  );
  const folderName = /(?:@[^\\/]+[\\/])?[^\\/]+$/.exec(root)?.[0].replace("\\", "/") ?? "";
  return {
    root,
    name: field(manifest.name) ?? folderName,
    version: field(manifest.version) ?? "0.0.0",
    licence: field(manifest.license) ?? field(Object(manifest.license).type),
    notices: notices.length > 0 ? notices : noticesIn(code.slice(0, 2000)),
  };
}
