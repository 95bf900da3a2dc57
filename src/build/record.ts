// What is remembered of a checkout from one run to the next. It is kept outside the checkout.

import fs from "node:fs";
import path from "node:path";
import type { Finding } from "../findings/finding.ts";
import { entriesOf, realPath, remove, sha256 } from "../system/files.ts";
import { readStored, store } from "../system/stored.ts";
import type { Fingerprint } from "./fingerprint.ts";
import type { BuildInput, ProductKind } from "./plan.ts";

const LAYOUT = 2;
const FORGOTTEN_AFTER_MS = 30 * 24 * 3600 * 1000;

export interface Product {
  kind: ProductKind;
  stamp: string;
  mtimeMs?: number;
  /** For what configure or the distribution's own code wrote. */
  hash?: string;
  /** We did not see a command that passed write it, so it may be stale or half written. */
  untrusted?: boolean;
}

export interface BuildRecord {
  /** The sources that the products were made from. */
  sources: Map<string, Fingerprint>;
  products: Map<string, Product>;
  /** Hashes of what else they were made with. */
  inputs: Partial<Record<BuildInput, string>>;
  /** The files that the compiler read, each with its stamp. Absent where it did not say. */
  compilerInputs?: Record<string, string>;
  /** The last run of a configure script that would do the same again. */
  configured?: { key: string; output: string[] };
  /** The last build passed, and nothing has changed since. */
  isBuilt?: boolean;
  /** The build's warnings, which a build with less to do would not repeat. */
  warnings?: Finding[];
  /** Files that a build makes, but that we must not remove: the user edited them, or they are in a submodule. */
  kept: string[];
  /** Files that appeared while configure or the build ran, with no proof that they made them. */
  unproven: string[];
  /** Each run's folder of logs and reports, and the prefixes that we made, for `clean`. */
  outputs: string[];
  prefixes: string[];
}

type StoredRecord<P> = Omit<BuildRecord, "sources" | "products"> & {
  sources: [string, Fingerprint][];
  products: [string, P][];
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

/** Layout 1 also took files that appeared during the tests for products. Those are left out. */
const KINDS_IN_LAYOUT_1: Record<string, ProductKind> = {
  configured: "notes",
  copied: "copy",
  compiled: "object",
  configure: "configure-output",
  build: "build-output",
};

function readLayout1(file: string): Partial<StoredRecord<Product>> | undefined {
  const old = readStored<StoredRecord<Product & { origin: string; doubtful?: boolean }>>(file, 1);
  if (!old) return undefined;
  const products = old.products.flatMap(([name, { origin, stamp, hash, doubtful }]): [string, Product][] => {
    const kind = KINDS_IN_LAYOUT_1[origin];
    // A doubtful one may have been known by its name alone.
    return kind && !doubtful ? [[name, { kind, stamp, hash, untrusted: true }]] : [];
  });
  return { sources: old.sources, products, unproven: old.unproven ?? [], outputs: old.outputs, prefixes: old.prefixes };
}

export const emptyRecord = (): BuildRecord => ({
  sources: new Map(),
  products: new Map(),
  inputs: {},
  kept: [],
  unproven: [],
  outputs: [],
  prefixes: [],
});

export function readRecord(folder: string): BuildRecord {
  const file = path.join(folder, "build.json");
  const stored = readStored<StoredRecord<Product>>(file, LAYOUT) ?? readLayout1(file);
  return { ...emptyRecord(), ...stored, sources: new Map(stored?.sources), products: new Map(stored?.products) };
}

export function writeRecord(folder: string, record: BuildRecord): void {
  const stored: StoredRecord<Product> = { ...record, sources: [...record.sources], products: [...record.products] };
  store(path.join(folder, "build.json"), LAYOUT, stored);
}
