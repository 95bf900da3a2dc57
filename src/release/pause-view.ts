// The packages that PAUSE would find in a tarball. None of its code is run, not even a $VERSION line.

import path from "node:path";
import type { Meta } from "../project/meta.ts";
import { chunksOf } from "../system/files.ts";
import { LIMITS } from "../system/limits.ts";
import { decodeFile, isFile } from "../system/text.ts";

export interface SeenPackage {
  name: string;
  /** "undef" where it has none. Undefined where only running the line would tell. */
  version?: string;
  file: string;
  line?: number;
  versionLine?: number;
}

type StatedVersion = Pick<SeenPackage, "version" | "versionLine">;

/** These two lists are PAUSE's own. */
const SKIPPED_FOLDER = /^(x?t|inc|local|perl5|fatlib|examples?|ex|eg|demo)\//;
const SKIPPED_PACKAGE = /^(main|DB|Local(::.*)?)$/;
const LEAD = String.raw`^[\s{;]*`;
const NUMBER = String.raw`v?\d[\d._]*`;
/** Matches `use feature 'class';` and `use Object::Pad 0.8;`. */
const ENABLES_CLASS = new RegExp(
  String.raw`${LEAD}use\s+(?:(?:feature|experimental)\s+[^;]+\b(?:class|all)|Feature::Compat::Class|(?<roles>Object::Pad))[^;]*;`,
);
/** Matches `package Demo::Sum;` and `class Demo::Sum 1.02 :isa(Demo) {`. */
const DECLARATION = new RegExp(
  String.raw`${LEAD}(?<keyword>package|class|role)\s+(?<name>[A-Za-z](?:[\w:']*\w)?)(?![\w']|::)\s*(?:$|[};:{]|\s(?<version>${NUMBER}))`,
);
/** Matches `our $VERSION =` and `$Demo::Sum::VERSION ||=`, but no comparison. */
const ASSIGNMENT = /[$*][\w:']*\bVERSION\b.*(?<![!><=])=(?![=>])/;
const QUOTED = `(?:['"]|qq?[({/])(?<quoted>${NUMBER})['")}/]`;
const WRAPPER = String.raw`(?:version->(?:declare|new|parse)|(?:version::)?qv)\s*\(\s*`;
/** Matches `$VERSION = '1.02';`, `$VERSION = 1.02;` and `$VERSION = version->declare("v1.2.3");`. */
const LITERAL = new RegExp(
  String.raw`VERSION\s*\)?\s*=\s*(?:${WRAPPER})?(?:${QUOTED}|(?<bare>${NUMBER}))[\s)]*(?:[;}]|$)`,
);

/** The lines that PAUSE reads, without comments. POD is blank, by PAUSE's own rule: any line with a leading = starts it. */
function codeRows(text: string, file: string): string[] {
  let isPod = false;
  const rows = text.split("\n").map((row) => {
    if (row.startsWith("=")) isPod = !row.startsWith("=cut");
    return isPod || row.startsWith("=") ? "" : row.replace(/#.*/, "");
  });
  const end = file.endsWith(".PL") ? -1 : rows.findIndex((row) => /^__(END|DATA)__\b/.test(row));
  return end < 0 ? rows : rows.slice(0, end);
}

function literalIn(row: string): string | undefined {
  const { quoted, bare } = LITERAL.exec(row)?.groups ?? {};
  const rest = row.replace(LITERAL, "");
  if (ASSIGNMENT.test(rest)) return undefined; // As in `$VERSION = '1.02_01'; $VERSION = eval $VERSION;`.
  // To Perl a bare 1.20 is the number 1.2.
  return bare && /^[\d_]+(\.[\d_]*)?$/.test(bare) ? String(Number(bare.replaceAll("_", ""))) : (quoted ?? bare);
}

/** A module that holds a table of data may be too large to read whole. Its package and version come first. */
function startOf(file: string): string {
  const chunks = isFile(file) ? chunksOf(file, 0, LIMITS.sourceFileBytes) : [];
  return decodeFile(Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk))));
}

/** What PAUSE reads in a module. The first version that a file states counts for each package that has none of its own. */
export function scanModule(folder: string, file: string): StatedVersion & { packages: SeenPackage[] } {
  const keywords = new Set(["package"]);
  const packages: SeenPackage[] = [];
  let stated: StatedVersion | undefined;
  for (const [index, row] of codeRows(startOf(path.join(folder, file)), file).entries()) {
    const line = index + 1;
    const enabled = ENABLES_CLASS.exec(row);
    if (enabled) keywords.add("class").add(enabled.groups?.roles ? "role" : "class");
    const { keyword = "", name = "", version } = DECLARATION.exec(row)?.groups ?? {};
    const own = keywords.has(keyword) && version ? { version, versionLine: line } : undefined;
    stated ??= own ?? (ASSIGNMENT.test(row) ? { version: literalIn(row), versionLine: line } : undefined);
    if (!keywords.has(keyword) || SKIPPED_PACKAGE.test(name) || name.length > 128) continue;
    packages.push({ name: name.replace("'", "::"), file, line, ...(isNamedAfter(file, name) && own) });
  }
  const common = stated ?? { version: "undef" };
  return { ...common, packages: packages.map((item) => ({ ...common, ...item })) };
}

const isScanned = (file: string) => /\.pm(\.PL)?$/i.test(file) && !SKIPPED_FOLDER.test(file);

const isNamedAfter = (file: string, name: string) =>
  path.posix.basename(file).replace(/\.pm(\.PL)?$/, "") === name.replace(/.*(::|')/, "");

/** A no_index value is a pattern that is anchored at the start, and followed by `rest`. */
function matcher(values: string[], trailing: RegExp, rest: string): (text: string) => boolean {
  const patterns = values.flatMap((value) => {
    try {
      return new RegExp(`^${value.replace(trailing, "")}${rest}`);
    } catch {
      return [];
    }
  });
  return (text) => patterns.some((pattern) => pattern.test(text));
}

function scanned(folder: string, files: string[], noIndex: Meta["noIndex"]): SeenPackage[] {
  const hidesFile = [matcher(noIndex.file, /\/+$/, "$"), matcher(noIndex.directory, /\/+$/, "/")];
  const hidesPackage = [matcher(noIndex.package, /::$/, "$"), matcher(noIndex.namespace, /::$/, "::")];
  const found = files
    .filter(isScanned)
    .filter((file) => !hidesFile.some((hides) => hides(file)))
    .map((file) => scanModule(folder, file))
    .flatMap(({ version, packages }) => (version?.includes("_") ? [] : packages))
    .filter(({ name }) => !hidesPackage.some((hides) => hides(name)));
  // Of a package that is opened in several files, the one that is named after it counts.
  const byName = new Map<string, SeenPackage>();
  for (const item of found) {
    const known = byName.get(item.name);
    if (!known || (isNamedAfter(item.file, item.name) && !isNamedAfter(known.file, item.name)))
      byName.set(item.name, item);
  }
  return [...byName.values()];
}

/** META's `provides`, even an empty one, takes the place of both the scan and no_index. */
export function packagesSeenByPause(folder: string, files: string[], meta: Meta): SeenPackage[] {
  if (!meta.provides) return scanned(folder, files, meta.noIndex);
  const shipped = new Set(files);
  return meta.provides.flatMap(({ name, file, version = "undef" }): SeenPackage[] => {
    if (!file) return [];
    if (!shipped.has(file)) return [{ name, version, file: meta.file }];
    const { packages, versionLine } = scanModule(folder, file);
    return [{ file, versionLine, ...packages.find((item) => item.name === name), name, version }];
  });
}

/**
 * Why PAUSE does not find the package `name`, and the `file` to change. `isAbsent` says that no shipped module is meant
 * to be this package, as in a distribution that is named after its command.
 */
export function whyNotFound(name: string, folder: string, files: string[], meta: Meta) {
  const everything = { file: [], directory: [], package: [], namespace: [] };
  const isDeclared = scanned(folder, files, everything).some((item) => item.name === name);
  const file = files.find((candidate) => isScanned(candidate) && isNamedAfter(candidate, name));
  const isAbsent = !isDeclared && !file;
  if (meta.provides) {
    const entry = meta.provides.find((item) => item.name === name);
    const fault = entry ? "gives it no file" : meta.provides.length ? "does not list it" : "is empty";
    return { why: `PAUSE uses only META's provides, which ${fault}`, isAbsent };
  }
  if (isDeclared) return { why: "META's no_index hides it", isAbsent };
  if (!file) return { why: "no shipped module declares it", isAbsent };
  const isTrial = scanModule(folder, file).version?.includes("_");
  const fault = isTrial
    ? "has a trial's version"
    : "does not declare it on one line of code, outside POD and before __END__";
  return { why: `${file} ${fault}`, file, isAbsent };
}
