// The stored record of what dist-build put in a prefix.

import fs from "node:fs";
import path from "node:path";
import { sha256OfFile, walk, writeFile } from "../system/files.ts";
import { isFile } from "../system/text.ts";

/** The version of the prefix's layout and of its ledger. It is part of every cache key. */
export const LAYOUT = 1;
export const OWN_FOLDER = ".dist-build";

/** What dist-build put in a prefix. Paths are relative to it, with `/` separators. */
export interface Ledger {
  layout: number;
  abi: string;
  /** The cache key whose requirements were last installed here. */
  key?: string;
  /** Under `prereq-versions: oldest`: which releases were chosen, and why. See oldest/record.ts. */
  oldest?: unknown;
  /** Set while an installer runs, so that the next run knows of one that was killed. */
  installing?: boolean;
  /** Prerequisites' files, with their SHA-256. Only these are cached, verified or dropped. */
  files: Record<string, string>;
  /** By distribution: the files that `install: true` put there. */
  installed: Record<string, string[]>;
  /** For each of those: the modules that it needs to run, and the SHA-256 of each file that was not there before. */
  installDetails?: Record<string, { needs: string[]; created: Record<string, string> }>;
}

export const emptyLedger = (abi: string): Ledger => ({ layout: LAYOUT, abi, files: {}, installed: {} });

const ledgerFile = (prefix: string) => path.join(prefix, OWN_FOLDER, "ledger.json");
export const hasLedger = (prefix: string): boolean => isFile(ledgerFile(prefix));

const AREAS = ["bin", "lib/perl5", "man"];

/** A ledger comes from a cache, so it may name only files where an installer would put them. */
const isInstallPath = (file: string) =>
  AREAS.some((area) => file.startsWith(`${area}/`)) && !/(^|[\\/])\.\.([\\/]|$)|\0/.test(file);

/** Undefined when there is none, or none that can be trusted. */
export function readLedger(prefix: string): Ledger | undefined {
  try {
    const ledger: Ledger = JSON.parse(fs.readFileSync(ledgerFile(prefix), "utf8"));
    const created = Object.values(ledger.installDetails ?? {}).flatMap((details) => Object.keys(details.created));
    const paths = [...Object.keys(ledger.files), ...Object.values(ledger.installed).flat(), ...created];
    return ledger.layout === LAYOUT && paths.every(isInstallPath) ? ledger : undefined;
  } catch {
    return undefined;
  }
}

export function writeLedger(prefix: string, ledger: Ledger): void {
  const file = ledgerFile(prefix);
  writeFile(`${file}.new`, JSON.stringify(ledger));
  fs.renameSync(`${file}.new`, file);
}

/** The files of a prefix that an install may have written. perllocal.pod is a log that every install appends to. */
export const installFiles = (prefix: string): string[] =>
  AREAS.flatMap((area) => walk(path.join(prefix, area)).map((file) => `${area}/${file}`)).filter(
    (file) => !file.endsWith("/perllocal.pod"),
  );

/** Of a file's bytes, or of a symlink's target; undefined when it is absent. */
export function fingerprint(file: string): string | undefined {
  const stat = fs.lstatSync(file, { throwIfNoEntry: false });
  if (stat?.isSymbolicLink()) return `link:${fs.readlinkSync(file)}`;
  return stat?.isFile() ? sha256OfFile(file) : undefined;
}

/** Puts a file in a second place, without copying its bytes where the file system allows. */
export function linkFile(from: string, to: string, followsSymlink = false): void {
  fs.mkdirSync(path.dirname(to), { recursive: true });
  try {
    if (fs.lstatSync(from).isSymbolicLink()) fs.symlinkSync(followsSymlink ? from : fs.readlinkSync(from), to);
    else fs.linkSync(from, to);
  } catch {
    fs.copyFileSync(from, to);
  }
}

/** The first file that is not as the ledger recorded it. */
export const firstDamaged = (prefix: string, { files }: Ledger): string | undefined =>
  Object.keys(files).find((file) => fingerprint(path.join(prefix, file)) !== files[file]);
