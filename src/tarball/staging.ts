// Copies the checkout for the dist action, with a MANIFEST that is safe to follow.

import fs from "node:fs";
import path from "node:path";
import type { Distribution } from "../builders/builder.ts";
import { CODES } from "../findings/codes.ts";
import type { Finding } from "../findings/finding.ts";
import { Failure, failure, finding } from "../findings/finding.ts";
import { isClutter } from "../project/build-products.ts";
import type { Checkout } from "../project/checkout.ts";
import { usesModuleInstall } from "../project/generated-script.ts";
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
  /** The files that are already known to be allowed in a tarball. */
  allowed: Set<string>;
  /** Untracked files that are there for the dist action's own use, and not to ship. */
  helpers: Set<string>;
  findings: Finding[];
}

export function notShippedFinding(file: string, { why, escapes }: NoShipReason, line?: number): Finding {
  const place = line ? { file: "MANIFEST", line } : { file };
  return finding("manifest-unsafe", `${file} ${why}, and is left out.`, {
    ...place,
    level: escapes && line ? "error" : "warning",
    edits: line && !escapes ? [{ kind: "manifest", drop: file }] : undefined,
  });
}

export const writeManifest = (dir: string, rows: ManifestRow[]): void => {
  remove(path.join(dir, "MANIFEST"));
  fs.writeFileSync(path.join(dir, "MANIFEST"), manifestText(rows));
};

/** Takes the files that `keep` rejects out of the MANIFEST in `dir`, if it has one. */
export function filterManifest(dir: string, keep: (file: string) => boolean): void {
  const kept = readManifest(dir)?.filter(({ file }) => !file || keep(file));
  if (kept) writeManifest(dir, kept);
}

/** False while MANIFEST lists a missing file, which the build may still make. */
export function canStageNow(dir: string): boolean {
  try {
    const rows = readManifest(dir) ?? [];
    return rows.every(({ file }) => !file || GENERATED_META.test(file) || isFile(path.join(dir, file)));
  } catch (error) {
    if (error instanceof Failure) return true; // Staging will throw it again, in the stage that reports it.
    throw error;
  }
}

/** It copies before its first `await`, so that a caller who does not wait still gets the checkout as it is now. */
export async function stageCheckout(context: PackingContext, dist: Distribution): Promise<Staging> {
  const { checkout, originals, platform, prefix } = context;
  const listed = readManifest(checkout.dir);
  const named = (listed ?? []).flatMap(({ file }) => file ?? []);
  if (listed && named.length === 0) {
    throw failure("unreadable-file", "MANIFEST lists no file.", {
      file: "MANIFEST",
      hint: "List the files that ship, or delete MANIFEST to let dist-build make one.",
    });
  }
  const exists = (file: string) => isFile(path.join(checkout.dir, file));

  const bundled = bundledFiles(checkout.dir);
  const subMakefiles = new Set(checkout.files.flatMap((file) => /^(.+\/Makefile)\.PL$/.exec(file)?.[1] ?? []));
  const known = new Set([...checkout.files, ...bundled, ...subMakefiles, ...named]);
  const helpers = helperFiles(checkout, dist).filter((file) => !known.has(file));
  const all = [...known, ...helpers];
  const reasons = new Map(all.map((file) => [file, reasonNotToShip(file, checkout, prefix)]));
  const isProduct = (file: string) => reasons.get(file)?.escapes === false;

  // Where the file system ignores case, a misspelt name would be found, and would ship misspelt.
  const tracked = new Set(checkout.files);
  const folded = new Set(platform.caseless ? checkout.files.map((file) => file.toLowerCase()) : []);
  const isMisspelt = (file: string) => !tracked.has(file) && folded.has(file.toLowerCase());
  const shipped = named.filter((file) => !reasons.get(file) && exists(file));
  checkSize(checkout.dir, shipped);

  const dir = path.join(context.scratch, "staging");
  const rebuilt = new Set(originals.overwritten.filter((file) => !dist.reconfigured.includes(file)));
  const now = new Date(Date.now() - 2000); // One time for all, so that make finds nothing out of date.
  fs.mkdirSync(dir);
  for (const file of all) {
    const source = rebuilt.has(file) ? originals.copyOf(file) : path.join(checkout.dir, file);
    // A sub-build's Makefile may not ship, but the dist action may run it.
    const isLeftOut = reasons.get(file) && !(subMakefiles.has(file) && isProduct(file));
    if (isLeftOut || isMisspelt(file) || !isFile(source)) continue;
    copyFile(source, path.join(dir, file));
    fs.utimesSync(path.join(dir, file), now, now);
  }

  const findings: Finding[] = [];
  const wanted = withBundled(listed ?? (await makeManifest(context, isProduct)), bundled, tracked);
  const rows = wanted.filter(({ file, line }) => {
    if (!file) return true;
    const reason = reasons.get(file);
    if (reason) findings.push(notShippedFinding(file, reason, line));
    const isFolder = !reason && fs.existsSync(path.join(checkout.dir, file)) && !exists(file);
    return !reason && !isFolder && !isMisspelt(file) && file !== "SIGNATURE";
  });
  for (const row of listed ?? []) if (row.file && isMisspelt(row.file)) findings.push(missingFinding(row, checkout));
  writeManifest(dir, rows);
  return { dir, rows, findings, allowed: new Set(all.filter((file) => !reasons.get(file))), helpers: new Set(helpers) };
}

async function makeManifest(context: PackingContext, isProduct: (file: string) => boolean): Promise<ManifestRow[]> {
  const { dir, files } = context.checkout;
  const candidates = files.filter((file) => !isClutter(file) && !/[\r\n]/.test(file) && !isProduct(file));
  const skipped = await skippedFiles(context, dir, candidates);
  return [...new Set([...candidates.filter((file) => !skipped.has(file)), "MANIFEST"])].sort().map(rowFor);
}

/** Module::Install writes inc/ and META.yml as it configures, and they are meant to ship. */
function bundledFiles(dir: string): string[] {
  if (!usesModuleInstall(readSource(dir, "Makefile.PL"))) return [];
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

/** A finding for each row whose file does not exist, except META, which the dist action writes. */
export const missingFiles = (rows: ManifestRow[], checkout: Checkout, exists: (file: string) => boolean): Finding[] =>
  rows
    .filter(({ file }) => file && !GENERATED_META.test(file) && !exists(file))
    .slice(0, 1000)
    .map((row) => missingFinding(row, checkout));

function missingFinding({ file = "", line }: ManifestRow, checkout: Checkout): Finding {
  const submodule = unfetchedSubmodules(checkout).find(({ folder }) => file.startsWith(`${folder}/`));
  if (submodule) {
    const message = `MANIFEST lists ${file}, but the submodule ${submodule.folder} was not fetched.`;
    return finding("manifest-missing", message, { file: "MANIFEST", line, hint: CODES["submodule-missing"].hint });
  }
  const other = checkout.files.find((name) => name.length === file.length && name.toLowerCase() === file.toLowerCase());
  if (!other || other === file)
    return finding("manifest-missing", `MANIFEST lists ${file}, which is not there.`, { file: "MANIFEST", line });
  const message = `MANIFEST lists ${file}, but the file is ${other}: only the letter case differs.`;
  return finding("manifest-missing", message, {
    file: "MANIFEST",
    line,
    hint: "Spell it as the file is named.",
    edits: [{ kind: "manifest", drop: file, add: other }],
  });
}
