// The job summary.

import type { Bundle } from "../bundle/assemble.ts";
import { hasFailed, isUnfinished, type TestFile } from "../diagnose/test-file.ts";
import type { DependentStatus } from "../reruns/dependents/verdict.ts";
import { formatBytes } from "../system/limits.ts";
import { count, shorten } from "../system/text.ts";
import { percentOf } from "../testing/coverage.ts";
import { folded, KiB, MARKS, section, table } from "./html.ts";
import { escapeMarkup, withCodeTags } from "./markup.ts";
import { patchBlock } from "./patch.ts";
import { formatSeconds, NO_REASON, verdictText } from "./plain.ts";
import { findingBlocks, type SummaryContext } from "./summary-findings.ts";
import type { Conclusion } from "./write.ts";

const OPEN = true;
const COVERAGE_COLUMNS = ["File", "Statements", "Branches", "Subs"];
const DEPENDENT_WORDS: Record<DependentStatus, string> = {
  passed: `${MARKS.passed} passed`,
  broken: `${MARKS.error} broken by this change`,
  "already-broken": `${MARKS.notice} broken before`,
  "not-tested": `${MARKS.warning} not tested`,
};

/** A file may fail though none of its assertions did. */
function endingOf(test: TestFile): string {
  const { wait = 0, counts, planned, bailOut, tapErrors } = test;
  if (isUnfinished(test)) return "was stopped";
  if (bailOut !== undefined) return "bailed out";
  if (wait & 127) return `was killed by signal ${wait & 127}`;
  // Test libraries exit with the number of failures.
  if (wait && wait >> 8 !== Math.min(counts.failed, 254)) return `exited with ${wait >> 8}`;
  if (planned !== undefined && planned !== counts.total) return `planned ${planned}`;
  return tapErrors.length ? "printed no plan, or bad TAP" : "ran to its end";
}

/** The job summary. Each block is one line of HTML, so that nothing in it is read as Markdown. */
export function summaryOf(conclusion: Conclusion, context: SummaryContext): string {
  const { report, results } = conclusion;
  const { redact } = context;
  const text = (value: string, most = 1000) => escapeMarkup(shorten(redact(value), most));
  const code = (value: string) => `<code>${text(value)}</code>`;
  const sentence = (value: string) => withCodeTags(text(value));

  function bundleBlock({ path, files, size, sha256, perl, libraries = [], releases }: Bundle): string {
    const linked = libraries.length
      ? `, and these system libraries: ${libraries.map((name) => code(name)).join(", ")}`
      : "";
    const needs = perl ? `<p>It needs Perl ${text(perl)}${linked}.</p>` : "";
    const rows = releases.map(({ name, version, licences }) => [code(name), text(version), text(licences.join(", "))]);
    return folded(
      `Bundle: ${code(path.replace(/.*[\\/]/, ""))}, ${count(files, "file")}, ${formatBytes(size)}`,
      `<p>SHA-256 ${code(sha256)}</p>${needs}${rows.length ? table(["Prerequisite", "Version", "Licence"], rows) : ""}`,
    );
  }

  const { perl, dist, prereqs, tarball, portability, release } = report;
  const tests = results.tests?.files ?? [];
  const failing = tests
    .filter(hasFailed)
    .map((test) => [code(test.name), test.counts.failed, test.counts.total, endingOf(test)]);
  const skipped = report.skippedFiles.map(({ file, reason }) => [code(file), text(reason || NO_REASON)]);
  const slowest = tests
    .toSorted((a, b) => b.seconds - a.seconds)
    .slice(0, 10)
    .map(({ name, counts, seconds }) => [code(name), counts.total, `${seconds.toFixed(2)} s`]);
  const coverage = (results.coverage ?? []).map(({ file, statements, branches, subs }) => [
    code(file),
    ...[statements, branches, subs].map((points) => (points.length ? `${percentOf(points)}%` : "–")),
  ]);
  const { tried = [], notTried = [] } = portability ?? {};
  const cutShort = portability?.cutShort ? ", and the search was cut short" : "";
  const conditions = [
    ...tried.map((condition) => [sentence(condition), "yes"]),
    ...notTried.map(({ condition, why }) => [sentence(condition), `no: ${sentence(why)}`]),
  ];
  const dependents = (report.dependents ?? []).map(({ module, release = "", status, tests = "", reason = "" }) => {
    return [code(module), text(release), DEPENDENT_WORDS[status], tests, text(reason)];
  });
  const passed = report.dependents?.filter(({ status }) => status === "passed").length;
  const dependentsTitle = passed ? `Dependents: ${passed} of ${dependents.length} passed` : "Dependents";
  const installed = new Set(prereqs?.installed);
  const releases = (prereqs?.releases ?? []).map((name) => [
    code(name),
    installed.has(name) ? "this run" : "the cache",
  ]);
  const members = (results.tarball?.members ?? []).map(({ file, size }) => [code(file), formatBytes(size)]);
  const stageNames = report.stages.map(({ name }) => name);
  const stageResults = report.stages.map(({ status, seconds }) =>
    status === "skipped" ? status : `${MARKS[status]} ${formatSeconds(seconds)}`,
  );
  const ofChange = results.change?.coverage;
  const cache = prereqs?.cacheHit ? "cache hit" : prereqs?.restored ? "restored from a near entry" : "no cache hit";

  const blocks = [
    `<h2>${MARKS[report.ok ? "passed" : "failed"]} ${text(verdictText(report))}</h2>`,
    perl && `<p>Perl ${text(perl.version)} (${code(perl.archname)}), built with ${dist.builder}</p>`,
    results.stages.length > 0 && table(stageNames, [stageResults]),
    release?.dryRun && `<p>A dry run for the tag ${code(release.tag)}: nothing was published.</p>`,
    release?.url && `<p>Released on GitHub as <a href="${text(release.url)}">${code(release.tag)}</a>.</p>`,
    release?.pause &&
      `<p>${release.pause === "uploaded" ? "Uploaded to PAUSE" : "PAUSE already had the file"}. Indexing follows, and PAUSE reports on it by email.</p>`,
    ofChange &&
      `<p>Coverage of this change: <b>${ofChange.percent}%</b>. The tests ran ${ofChange.covered} of its ${count(ofChange.statements, "statement")}.</p>`,
    ...findingBlocks(conclusion, context),
    patchBlock(results, redact),
    dependents.length > 0 &&
      section(dependentsTitle, ["Module", "Release", "Result", "Tests", "Why"], dependents, OPEN),
    section(count(failing.length, "failing test file"), ["File", "Failed", "Of", "Ending"], failing, OPEN),
    section(count(skipped.length, "skipped test file"), ["File", "Reason"], skipped, OPEN),
    section(`Coverage: ${report.coverage?.percent}% of statements`, COVERAGE_COLUMNS, coverage, OPEN),
    section(`Other machines: ${count(tried.length, "condition")} tried${cutShort}`, ["Condition", "Tried"], conditions),
    section("Slowest tests", ["File", "Tests", "Time"], slowest),
    prereqs?.cacheKey &&
      folded(
        releases.length
          ? `Prerequisites: ${cache}, ${prereqs.installed.length} of ${releases.length} installed now`
          : "Prerequisites: nothing to install",
        `<p>Cache key ${code(prereqs.cacheKey)}${prereqs.saved ? ", saved by this run" : ""}</p>${table(["Release", "From"], releases)}`,
      ),
    tarball &&
      folded(
        `Tarball: ${code(tarball.path.replace(/.*[\\/]/, ""))}, ${count(tarball.files, "file")}, ${formatBytes(tarball.size)}`,
        `<p>SHA-256 ${code(tarball.sha256)}</p>${table(["File", "Size"], members, 100 * KiB)}`,
      ),
    report.bundle && bundleBlock(report.bundle),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
