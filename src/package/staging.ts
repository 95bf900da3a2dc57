import fs from "node:fs";
import path from "node:path";
import { type Finding, failure, finding } from "../diagnose/finding.ts";
import { copyFile, realPath, remove, walk } from "../files.ts";
import type { Job } from "../job.ts";
import type { Project } from "../project/project.ts";
import { isFile, readSource } from "../text.ts";
import { type Bar, barOn } from "./barred.ts";
import { type ManifestRow, manifestText, readManifest, rowFor } from "./manifest.ts";
import { skippedFiles } from "./skip.ts";
import { checkSize } from "./tarball.ts";

/** A copy of the checkout for the dist action to work in. */
export interface Staging {
  dir: string;
  /** The MANIFEST that it holds. */
  rows: ManifestRow[];
  findings: Finding[];
}

/** Left out of a MANIFEST that we make, even where MANIFEST.SKIP has dropped the default patterns. */
const CLUTTER =
  /^(\.git\w*(\/|$)|Makefile(\.old)?$|Build(\.bat)?$|SIGNATURE$|_eumm\/|\.build\/|cover_db\/|local\/(bin|lib\/perl5)\/)|(^|\/)\.DS_Store$/;

export function barFinding(file: string, { why, escapes }: Bar, line?: number): Finding {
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

/** Copies before its first pause, so that a caller who does not wait still gets the checkout as it is now. */
export async function stageCheckout(job: Job, project: Project): Promise<Staging> {
  const { checkout, originals, platform } = job;
  const prefix = realPath(job.supply.prefix.path) ?? job.supply.prefix.path;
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
  const makefiles = checkout.files.filter((file) => file.endsWith("/Makefile.PL")).map((file) => file.slice(0, -3));
  const all = [...new Set([...checkout.files, ...bundled, ...makefiles, ...named])];
  const bars = new Map(
    all.flatMap((file) => [barOn(file, checkout, prefix)].flatMap((bar) => (bar ? [[file, bar] as const] : []))),
  );

  // Where the file system ignores case, a misspelt name would be found, and would ship misspelt.
  const tracked = new Set(checkout.files);
  const folded = new Set(platform.caseless ? checkout.files.map((file) => file.toLowerCase()) : []);
  const isMisspelt = (file: string) => !tracked.has(file) && folded.has(file.toLowerCase());
  checkSize(
    checkout.dir,
    named.filter((file) => !bars.has(file) && exists(file)),
  );

  const dir = path.join(job.scratch, "staging");
  const rebuilt = new Set(originals.overwritten.filter((file) => !project.reconfigured.includes(file)));
  const now = new Date(Date.now() - 2000); // One time for all, so that make finds nothing out of date.
  fs.mkdirSync(dir);
  for (const file of all) {
    const source = rebuilt.has(file) ? originals.copyOf(file) : path.join(checkout.dir, file);
    if (bars.has(file) || isMisspelt(file) || !isFile(source)) continue;
    copyFile(source, path.join(dir, file));
    fs.utimesSync(path.join(dir, file), now, now);
  }

  const findings: Finding[] = [];
  const rows = withBundled(listed ?? (await makeManifest(job, bars)), bundled, tracked).filter(({ file, line }) => {
    if (!file) return true;
    const bar = bars.get(file);
    if (bar) findings.push(barFinding(file, bar, line));
    const isFolder = !bar && fs.existsSync(path.join(checkout.dir, file)) && !exists(file);
    return !bar && !isFolder && !isMisspelt(file) && file !== "SIGNATURE";
  });
  for (const row of listed ?? [])
    if (row.file && isMisspelt(row.file)) findings.push(missingFinding(row, checkout.files));
  writeManifest(dir, rows);
  return { dir, rows, findings };
}

async function makeManifest(job: Job, bars: Map<string, Bar>): Promise<ManifestRow[]> {
  const { dir, files } = job.checkout;
  const candidates = files.filter(
    (file) => !CLUTTER.test(file) && !/[\r\n]/.test(file) && bars.get(file)?.escapes !== false,
  );
  const skipped = await skippedFiles(job, dir, candidates);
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

export function missingFinding({ file = "", line }: ManifestRow, files: string[]): Finding {
  const other = files.find((name) => name.length === file.length && name.toLowerCase() === file.toLowerCase());
  if (!other || other === file)
    return finding("manifest-missing", `MANIFEST lists ${file}, which is not there.`, { file: "MANIFEST", line });
  const message = `MANIFEST lists ${file}, but the file is ${other}: only the letter case differs.`;
  return finding("manifest-missing", message, { file: "MANIFEST", line, hint: "Spell it as the file is named." });
}
