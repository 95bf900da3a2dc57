// Tells what a run leaves in `output-dir` from the user's own files.

import fs from "node:fs";
import path from "node:path";
import { relativeTo } from "../system/files.ts";

export const REPORT_FILES = { report: "report.json", junit: "junit.xml", lcov: "lcov.info" } as const;

/** A bundle's list of releases. It has the second name where the application has a file of the first. */
export const SBOM_FILES = ["sbom.cdx.json", "local/sbom.cdx.json"] as const;

export const isBundleName = (file: string): boolean => file.endsWith("-bundle.tar.gz");

/** Matches `Demo-Sum-1.02.tar.gz` and `Demo-Sum-1.02-bundle.zip`, outside any folder. */
const isArchiveOf = (name: string | null, file: string) =>
  file.startsWith(`${name}-`) && /^v?\d[^/]*\.(tar\.gz|zip)$/.test(file.slice(`${name}-`.length));

interface EarlierArchive {
  path: string;
  sha256: string;
  zip?: EarlierArchive;
}

/** What we read of the report that an earlier run left. */
export interface EarlierReport {
  dist: { name: string | null };
  coverage?: unknown;
  tarball?: EarlierArchive & { given?: boolean };
  bundle?: EarlierArchive & { source: string };
}

/** Undefined unless `folder` holds a report of ours. */
export function earlierReport(folder: string): EarlierReport | undefined {
  const file = path.join(folder, REPORT_FILES.report);
  try {
    const report = fs.lstatSync(file).isFile() && JSON.parse(fs.readFileSync(file, "utf8"));
    return report.schema && report.dist && Array.isArray(report.stages) ? report : undefined;
  } catch {
    return undefined;
  }
}

/** Tells the reports, and the archives of the distribution that `earlier` is about. Any other may be a bundled library. */
export const ownNames =
  (earlier: EarlierReport | undefined) =>
  (file: string): boolean =>
    Object.values<string>(REPORT_FILES).includes(file) ||
    file === "dist-build.patch" ||
    (earlier !== undefined && isArchiveOf(earlier.dist.name, file));

/** Tells the files of `dir` that lie in `outputDir`. Where the two are one folder, only our own names count. */
export function outputMatcher(dir: string, outputDir: string | undefined): (file: string) => boolean {
  const folder = outputDir && relativeTo(dir, outputDir);
  if (folder === undefined) return () => false;
  return folder ? (file) => `${file}/`.startsWith(`${folder}/`) : ownNames(earlierReport(dir));
}
