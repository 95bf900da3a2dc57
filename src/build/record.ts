// What is remembered of a checkout from one run to the next. It is kept outside the checkout.

import fs from "node:fs";
import path from "node:path";
import type { Finding } from "../findings/finding.ts";
import type { Fingerprint } from "../project/snapshot.ts";
import { entriesOf, realPath, remove, sha256 } from "../system/files.ts";
import { readStored, store } from "../system/stored.ts";
import type { Origin } from "./provenance.ts";

const LAYOUT = 1;
const FORGOTTEN_AFTER_MS = 30 * 24 * 3600 * 1000;

export interface Product {
  origin: Origin;
  stamp: string;
  /** Of what configure or the distribution's own code wrote. */
  hash?: string;
  /** Written by a command that then failed, so perhaps only in part. */
  doubtful?: boolean;
}

export interface BuildRecord {
  /** The sources that the products were made from. */
  sources: Map<string, Fingerprint>;
  products: Map<string, Product>;
  /** Hashes of what else they were made with: Perl and the compiler's settings; the build files; the prerequisites. */
  toolchain?: string;
  configuration?: string;
  prerequisites?: string;
  /** The last run of a configure script that would do the same again, while it still stands. */
  configured?: { key: string; output: string[] };
  /** The environment's hash at the last good build, while that still stands. */
  built?: string;
  /** What the build had to say, which a build with less to do would not repeat. */
  warnings?: Finding[];
  /** Files that appeared while configure or the build ran, with no proof that they made them. */
  unproven?: string[];
  /** Each run's folder of logs and reports, and the prefixes of our own making, for `clean`. */
  outputs: string[];
  prefixes: string[];
}

type Stored = Omit<BuildRecord, "sources" | "products"> & {
  sources: [string, Fingerprint][];
  products: [string, Product][];
};

/** Where all that is remembered of the checkout in `dir` lies. */
export const recordFolder = (home: string, dir: string): string =>
  path.join(home, sha256(realPath(dir) ?? dir).slice(0, 16));

/** Makes that folder. Undefined where it cannot be written. */
export function openRecordFolder(home: string, dir: string): string | undefined {
  const folder = recordFolder(home, dir);
  try {
    if (!fs.existsSync(folder)) forgetOld(home);
    fs.mkdirSync(home, { recursive: true });
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 }); // It gets copies of the user's files.
    fs.accessSync(folder, fs.constants.W_OK);
    return folder;
  } catch {
    return undefined;
  }
}

function forgetOld(home: string): void {
  for (const { name } of entriesOf(home)) {
    const folder = path.join(home, name);
    if (/^[0-9a-f]{16}$/.test(name) && Date.now() - fs.statSync(folder).mtimeMs > FORGOTTEN_AFTER_MS) remove(folder);
  }
}

export function readRecord(folder: string): BuildRecord {
  const stored = readStored<Stored>(path.join(folder, "build.json"), LAYOUT);
  return {
    outputs: [],
    prefixes: [],
    ...stored,
    sources: new Map(stored?.sources),
    products: new Map(stored?.products),
  };
}

export function writeRecord(folder: string, record: BuildRecord): void {
  const stored: Stored = { ...record, sources: [...record.sources], products: [...record.products] };
  store(path.join(folder, "build.json"), LAYOUT, stored);
}
