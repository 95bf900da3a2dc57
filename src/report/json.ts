// The JSON report.

import { LEVELS } from "../findings/codes.ts";
import type { Finding } from "../findings/finding.ts";
import { fullMessage } from "../findings/finding.ts";
import { covered, type FileCoverage, percentOf, totalPercent } from "../testing/coverage.ts";
import { noCounts } from "../testing/records.ts";
import { isPassing, type Results, STAGES, type StageResult } from "./results.ts";

export type Report = ReturnType<typeof reportOf>;

/** The JSON report. Users store and parse it: add to it, and change nothing without a new `schema`. */
export function reportOf(results: Results, pathOf: (file: string) => string, clean: (text: string) => string) {
  const { setup, identity, prereqs, tests, coverage, tarball, released } = results;
  // The seven usual stages keep their positions, unless one of the other two has run.
  const listed = STAGES.filter(
    (name) => !["dependents", "bundle"].includes(name) || results.stages.some((stage) => stage.name === name),
  );
  const stages = listed.map(
    (name): StageResult =>
      results.stages.find((stage) => stage.name === name) ?? { name, status: "skipped", seconds: 0 },
  );
  const reported = ({ code, level, file, line, message, hint, seenIn, changed, breaks, fix }: Finding): Finding => ({
    code,
    level,
    file: file && clean(pathOf(file)),
    line: file ? line : undefined,
    message: clean(fullMessage({ message, seenIn })),
    hint: hint && clean(hint),
    fix: fix && { summary: clean(fix.summary), diff: clean(fix.diff) },
    changed,
    breaks: breaks?.length ? breaks.map((test) => clean(pathOf(test))) : undefined,
  });
  const changedFirst = results.findings.toSorted((a, b) => Number(!a.changed) - Number(!b.changed));
  const findings = LEVELS.flatMap((level) => changedFirst.filter((item) => item.level === level)).map(reported);
  const fileCoverage = ({ file, statements }: FileCoverage) => ({
    file: pathOf(file),
    statements: statements.length,
    covered: covered(statements),
    percent: percentOf(statements),
  });
  return {
    schema: 1,
    ok: isPassing(results),
    dist: {
      name: identity ? clean(identity.name) : null,
      version: identity ? clean(identity.version) : null,
      builder: setup?.builder ?? null,
    },
    perl: setup ? { version: setup.perl.version, archname: setup.perl.archname, path: setup.perl.path } : null,
    stages,
    tests: tests?.counts ?? { files: 0, ...noCounts() },
    skippedFiles: (tests?.skipped ?? []).map(({ name, reason }) => ({
      file: clean(pathOf(name)),
      reason: clean(reason),
    })),
    findings,
    change: results.change,
    prereqs,
    coverage: coverage?.length ? { percent: totalPercent(coverage), files: coverage.map(fileCoverage) } : undefined,
    shard: results.shard && {
      ...results.shard,
      coverage: coverage?.map((item) => ({ ...item, file: pathOf(item.file) })),
    },
    tarball: tarball && {
      path: tarball.path,
      sha256: tarball.sha256,
      given: tarball.given,
      size: tarball.size,
      files: tarball.members.length,
      zip: tarball.zip,
    },
    bundle: results.bundle,
    portability: results.portability,
    dependents: results.dependents,
    release: released,
  };
}
