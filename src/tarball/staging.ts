// Copies the checkout for the dist action, with a MANIFEST that is safe to follow.

import fs from "node:fs";
import path from "node:path";
import type { Distribution } from "../builders/builder.ts";
import { CODES } from "../findings/codes.ts";
import type { Finding } from "../findings/finding.ts";
import { Failure, failure, finding } from "../findings/finding.ts";
import { isClutter } from "../project/build-products.ts";
import type { Checkout } from "../project/checkout.ts";
import type { ManifestRow } from "../project/manifest.ts";
import { GENERATED_META, manifestText, readManifest, rowFor } from "../project/manifest.ts";
import { unfetchedSubmodules } from "../project/submodules.ts";
import { copyFile, remove, walk } from "../system/files.ts";
import { isFile, readSource } from "../system/text.ts";
import { helperFiles } from "./helper-files.ts";
import { skippedFiles } from "./manifest-skip.ts";
import type { NoShipReason } from "./never-ship.ts";
import { reasonNotToShip } from "./never-ship.ts";
import type { PackingContext } from "./packing-context.ts";
import { checkSize } from "./write-tarball.ts";

/** A copy of the checkout for the dist action to work in. */
export interface Staging {
  dir: string;
  /** The MANIFEST that it holds. */
  rows: ManifestRow[];
  /** The files that are known to be fit to ship. */
  vetted: Set<string>;
  /** Untracked files that are there for the dist action's own use, and not to ship. */
  helpers: Set<string>;
  findings: Finding[];
}

export function notShippedFinding(file: string, { why, escapes }: NoShipReason, line?: number): Finding {
  const place = line ? { file: "MANIFEST", line } : { file };
  return finding("manifest-unsafe", `${file} ${why}, and is left out.`, {
    ...place,
    level: escapes && line ? "error" : "warning",
  });
}

export const writeManifest = (dir: string, rows: ManifestRow[]): void => {
  remove(path.join(dir, "MANIFEST"));
  fs.writeFileSync(path.join(dir, "MANIFEST"), manifestText(rows));
};

/** False while MANIFEST lists a file that only the build may bring. */
export function canStageNow(dir: string): boolean {
  try {
    const rows = readManifest(dir) ?? [];
    return rows.every(({ file }) => !file || GENERATED_META.test(file) || isFile(path.join(dir, file)));
  } catch (error) {
    if (error instanceof Failure) return true; // Staging meets the same fault, within the stage that reports it.
    throw error;
  }
}

/** Copies before its first pause, so that a caller who does not wait still gets the checkout as it is now. */
export async function stageCheckout(context: PackingContext, dist: Distribution): Promise<Staging> {
  const { checkout, originals, platform, prefix } = context;
  const listed = readManifest(checkout.dir);
  const named = (listed ?? []).flatMap(({ file }) => file ?? []);
  if (listed && named.length === 0) {
    throw failure("unreadable-file", "MANIFEST lists no file.", {
      file: "MANIFEST",
      hint: "Fill it, or delete it to have one made.",
    });
  }
  const exists = (file: string) => isFile(path.join(checkout.dir, file));

  const bundled = bundledFiles(checkout.dir);
  const subMakefiles = new Set(checkout.files.flatMap((file) => /^(.+\/Makefile)\.PL$/.exec(file)?.[1] ?? []));
  const known = new Set([...checkout.files, ...bundled, ...subMakefiles, ...named]);
  const helpers = helperFiles(checkout, dist).filter((file) => !known.has(file));
  const all = [...known, ...helpers];
  const bars = new Map(
    all.flatMap((file) =>
      [reasonNotToShip(file, checkout, prefix)].flatMap((bar) => (bar ? [[file, bar] as const] : [])),
    ),
  );

  // Where the file system ignores case, a misspelt name would be found, and would ship misspelt.
  const tracked = new Set(checkout.files);
  const folded = new Set(platform.caseless ? checkout.files.map((file) => file.toLowerCase()) : []);
  const isMisspelt = (file: string) => !tracked.has(file) && folded.has(file.toLowerCase());
  checkSize(
    checkout.dir,
    named.filter((file) => !bars.has(file) && exists(file)),
  );

  const dir = path.join(context.scratch, "staging");
  const rebuilt = new Set(originals.overwritten.filter((file) => !dist.reconfigured.includes(file)));
  const now = new Date(Date.now() - 2000); // One time for all, so that make finds nothing out of date.
  fs.mkdirSync(dir);
  for (const file of all) {
    const source = rebuilt.has(file) ? originals.copyOf(file) : path.join(checkout.dir, file);
    // A sub-build's Makefile may not ship, but the dist action may run it.
    const isBarred = bars.has(file) && !(subMakefiles.has(file) && bars.get(file)?.escapes === false);
    if (isBarred || isMisspelt(file) || !isFile(source)) continue;
    copyFile(source, path.join(dir, file));
    fs.utimesSync(path.join(dir, file), now, now);
  }

  const findings: Finding[] = [];
  const rows = withBundled(listed ?? (await makeManifest(context, bars)), bundled, tracked).filter(({ file, line }) => {
    if (!file) return true;
    const bar = bars.get(file);
    if (bar) findings.push(notShippedFinding(file, bar, line));
    const isFolder = !bar && fs.existsSync(path.join(checkout.dir, file)) && !exists(file);
    return !bar && !isFolder && !isMisspelt(file) && file !== "SIGNATURE";
  });
  for (const row of listed ?? []) if (row.file && isMisspelt(row.file)) findings.push(missingFinding(row, checkout));
  writeManifest(dir, rows);
  return { dir, rows, findings, vetted: new Set(all.filter((file) => !bars.has(file))), helpers: new Set(helpers) };
}

async function makeManifest(context: PackingContext, bars: Map<string, NoShipReason>): Promise<ManifestRow[]> {
  const { dir, files } = context.checkout;
  const candidates = files.filter(
    (file) => !isClutter(file) && !/[\r\n]/.test(file) && bars.get(file)?.escapes !== false,
  );
  const skipped = await skippedFiles(context, dir, candidates);
  return [...new Set([...candidates.filter((file) => !skipped.has(file)), "MANIFEST"])].sort().map(rowFor);
}

/** Module::Install writes inc/ and META.yml as it configures, and means them to ship. */
function bundledFiles(dir: string): string[] {
  if (!/\binc::Module::Install\b/.test(readSource(dir, "Makefile.PL"))) return [];
  const inc = walk(path.join(dir, "inc"), (file) => file.startsWith(".")).map((file) => `inc/${file}`);
  return [...inc, "META.yml", "META.json"].filter((file) => isFile(path.join(dir, file)));
}

/** Where inc/ is not committed, MANIFEST can list only what some earlier Module::Install put there. */
function withBundled(rows: ManifestRow[], bundled: string[], tracked: Set<string>): ManifestRow[] {
  const isFresh = bundled.includes("inc/Module/Install.pm") && !tracked.has("inc/Module/Install.pm");
  const kept = rows.filter(({ file = "" }) => !isFresh || !file.startsWith("inc/") || bundled.includes(file));
  const listed = new Set(kept.map(({ file }) => file));
  return [...kept, ...bundled.filter((file) => !listed.has(file) && !tracked.has(file)).map(rowFor)];
}

export function missingFinding({ file = "", line }: ManifestRow, checkout: Checkout): Finding {
  const submodule = unfetchedSubmodules(checkout).find(({ folder }) => file.startsWith(`${folder}/`));
  if (submodule) {
    const message = `MANIFEST lists ${file}, but the submodule ${submodule.folder} was not fetched.`;
    return finding("manifest-missing", message, { file: "MANIFEST", line, hint: CODES["submodule-missing"].hint });
  }
  const other = checkout.files.find((name) => name.length === file.length && name.toLowerCase() === file.toLowerCase());
  if (!other || other === file)
    return finding("manifest-missing", `MANIFEST lists ${file}, which is not there.`, { file: "MANIFEST", line });
  const message = `MANIFEST lists ${file}, but the file is ${other}: only the letter case differs.`;
  return finding("manifest-missing", message, { file: "MANIFEST", line, hint: "Spell it as the file is named." });
}
