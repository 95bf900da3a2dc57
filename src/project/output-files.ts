// The names of what a run leaves in `output-dir`.

import { relativeTo } from "../system/files.ts";

export const REPORT_FILES = { report: "report.json", junit: "junit.xml", lcov: "lcov.info" } as const;

/** Matches `Demo-Sum-1.02.tar.gz`, outside any folder. */
const TARBALL = /^[^/]+-v?\d[^/]*\.tar\.gz$/;

/** Tells the files of `dir` that lie in `outputDir`. Where the two are one folder, only our own names count. */
export function outputMatcher(dir: string, outputDir: string | undefined): (file: string) => boolean {
  const folder = outputDir && relativeTo(dir, outputDir);
  if (folder === undefined) return () => false;
  if (folder) return (file) => `${file}/`.startsWith(`${folder}/`);
  return (file) => TARBALL.test(file) || Object.values<string>(REPORT_FILES).includes(file);
}
