import type { Finding } from "../diagnose/finding.ts";
import { covered, percentOf, totalPercent } from "../testing/coverage.ts";
import { noCounts } from "../testing/records.ts";
import { isPassing, type Results, STAGES, type StageResult } from "./results.ts";

export type Report = ReturnType<typeof reportOf>;

const LEVELS = ["error", "warning", "notice"];

/** The JSON report. Users store and parse it: add to it, and change nothing without a new `schema`. */
export function reportOf(results: Results, pathOf: (file: string) => string, clean: (text: string) => string) {
  const { job, project, tests, coverage, tarball, released } = results;
  const stages = STAGES.map(
    (name): StageResult =>
      results.stages.find((stage) => stage.name === name) ?? { name, status: "skipped", seconds: 0 },
  );
  const findings = results.findings
    .toSorted((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level))
    .map(
      ({ code, level, file, line, message, hint }): Finding => ({
        code,
        level,
        file: file && clean(pathOf(file)),
        line: file ? line : undefined,
        message: clean(message),
        hint: hint && clean(hint),
      }),
    );
  return {
    schema: 1,
    ok: isPassing(results),
    dist: {
      name: project ? clean(project.name) : null,
      version: project ? clean(project.version) : null,
      builder: job?.builderName ?? null,
    },
    perl: job ? { version: job.perl.version, archname: job.perl.archname, path: job.perl.path } : null,
    stages,
    tests: tests?.counts ?? { files: 0, ...noCounts() },
    findings,
    prereqs: job && {
      installBase: job.supply.prefix.path,
      cacheKey: job.supply.key,
      cacheHit: job.supply.hit,
      restored: job.supply.store?.restored,
      saved: results.saved,
      installed: job.supply.added,
      releases: job.supply.releases,
    },
    coverage: coverage?.length
      ? {
          percent: totalPercent(coverage),
          files: coverage.map(({ file, statements }) => ({
            file: pathOf(file),
            statements: statements.length,
            covered: covered(statements),
            percent: percentOf(statements),
          })),
        }
      : undefined,
    tarball: tarball && {
      path: tarball.path,
      sha256: tarball.sha256,
      size: tarball.size,
      files: tarball.members.length,
    },
    release: released,
  };
}
