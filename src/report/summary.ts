// The job summary.

import { hasProblems } from "../diagnose/test-file.ts";
import { CODES, LEVELS } from "../findings/codes.ts";
import type { Finding } from "../findings/finding.ts";
import { placeText } from "../findings/finding.ts";
import type { DependentStatus } from "../reruns/dependents/verdict.ts";
import { formatBytes } from "../system/limits.ts";
import { count, readSource, shorten } from "../system/text.ts";
import { percentOf } from "../testing/coverage.ts";
import { fitting, folded, KiB, MARKS, section, table } from "./html.ts";
import { escapeMarkup } from "./markup.ts";
import { patchBlock } from "./patch.ts";
import { formatSeconds, NO_REASON, spread, verdictText } from "./plain.ts";
import type { Conclusion } from "./write.ts";

export interface SummaryContext {
  workspace: string;
  redact(text: string): string;
  /** The address of a line in the repository. */
  linkTo(file: string, line?: number): string | undefined;
}

const MANUAL = "https://github.com/org/dist-build/blob/v1/docs";
const OPEN = true;
const COVERAGE_COLUMNS = ["File", "Statements", "Branches", "Subs"];
const DEPENDENT_WORDS: Record<DependentStatus, string> = {
  passed: `${MARKS.passed} passed`,
  broken: `${MARKS.error} broken by this change`,
  "already-broken": `${MARKS.notice} broken before`,
  "not-tested": `${MARKS.warning} not tested`,
};

/** The job summary. Each block is one line of HTML, so that nothing in it is read as Markdown. */
export function summaryOf({ report, results }: Conclusion, { workspace, redact, linkTo }: SummaryContext): string {
  const text = (value: string, most = 1000) => escapeMarkup(shorten(redact(value), most));
  const code = (value: string) => `<code>${text(value)}</code>`;
  const sources = new Map<string, string[]>();

  function excerpt({ file, line }: Finding): string {
    if (!file || !line) return "";
    const rows = sources.get(file) ?? readSource(workspace, file).trimEnd().split("\n");
    sources.clear();
    sources.set(file, rows);
    const first = Math.max(1, line - 2);
    const shown = rows
      .slice(first - 1, line + 2)
      .map(
        (row, index) =>
          `${first + index === line ? "▶" : " "} ${String(first + index).padStart(4)}  ${shorten(redact(row), 200)}`,
      );
    return line <= rows.length ? `<pre>${text(shown.join("\n"), 2000)}</pre>` : "";
  }

  function findingBlock(item: Finding): string {
    const link = item.file && linkTo(item.file, item.line);
    const place = item.file ? code(placeText(item)) : "";
    const title = `${MARKS[item.level]} <b>${text(CODES[item.code].title)}</b> ${link ? `<a href="${text(link)}">${place}</a>` : place} <sub><a href="${MANUAL}/findings.md#${item.code}">${item.code}</a></sub>`;
    return `<p>${title}</p><blockquote><pre>${text(item.message, 4000)}</pre>${excerpt(item)}${item.hint ? `<p>${text(item.hint)}</p>` : ""}</blockquote>\n\n`;
  }

  const { perl, dist, prereqs, tarball, portability, release } = report;
  const tests = results.tests?.files ?? [];
  const failing = tests.filter(hasProblems).map(({ name, counts }) => [code(name), counts.failed, counts.total]);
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
    ...tried.map((condition) => [text(condition), "yes"]),
    ...notTried.map(({ condition, why }) => [text(condition), `no: ${text(why)}`]),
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
  const findings = LEVELS.flatMap((level) => spread(report.findings.filter((item) => item.level === level)));
  const cache = prereqs?.cacheHit ? "cache hit" : prereqs?.restored ? "restored from a near entry" : "no cache hit";

  const blocks = [
    `<h2>${MARKS[report.ok ? "passed" : "failed"]} ${text(verdictText(report))}</h2>`,
    perl && `<p>Perl ${text(perl.version)} (${code(perl.archname)}), built with ${dist.builder}</p>`,
    results.stages.length > 0 && table(stageNames, [stageResults]),
    release?.dryRun && `<p>A dry run for the tag ${code(release.tag)}: nothing was published.</p>`,
    release?.url && `<p>Released on GitHub as <a href="${text(release.url)}">${code(release.tag)}</a>.</p>`,
    release?.pause &&
      `<p>${release.pause === "uploaded" ? "Uploaded to PAUSE" : "PAUSE already had the file"}. Indexing follows, and PAUSE reports on it by email.</p>`,
    fitting(findings, 500 * KiB, findingBlock, (rest) => `<p>${rest} in the JSON report.</p>`).trimEnd(),
    patchBlock(results, redact),
    dependents.length > 0 &&
      section(dependentsTitle, ["Module", "Release", "Result", "Tests", "Why"], dependents, OPEN),
    section(count(failing.length, "failing test file"), ["File", "Failed", "Of"], failing, OPEN),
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
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
