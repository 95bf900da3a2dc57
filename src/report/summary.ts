// The job summary.

import { hasProblems } from "../diagnose/test-file.ts";
import { CODES, LEVELS } from "../findings/codes.ts";
import type { Finding } from "../findings/finding.ts";
import { placeText } from "../findings/finding.ts";
import { formatBytes } from "../system/limits.ts";
import { count, readSource, shorten } from "../system/text.ts";
import { percentOf } from "../testing/coverage.ts";
import { dependentsBlock } from "./dependents.ts";
import { fitting, folded, KiB, MARKS, table } from "./html.ts";
import { escapeMarkup } from "./markup.ts";
import { formatSeconds, spread, verdictText } from "./plain.ts";
import type { Conclusion } from "./write.ts";

export interface SummaryContext {
  workspace: string;
  redact(text: string): string;
  /** The address of a line in the repository. */
  linkTo(file: string, line?: number): string | undefined;
}

/** The job summary. Each block is one line of HTML, within which Markdown has no say. */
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
    const title = `${MARKS[item.level]} <b>${text(CODES[item.code].title)}</b> ${link ? `<a href="${text(link)}">${place}</a>` : place} <sub>${item.code}</sub>`;
    return `<p>${title}</p><blockquote><pre>${text(item.message, 4000)}</pre>${excerpt(item)}${item.hint ? `<p>${text(item.hint)}</p>` : ""}</blockquote>\n\n`;
  }

  const { perl, dist, prereqs, tarball, portability, release } = report;
  const tests = results.tests?.files ?? [];
  const failing = tests.filter(hasProblems);
  const slowest = tests.toSorted((a, b) => b.seconds - a.seconds).slice(0, 10);
  const findings = LEVELS.flatMap((level) => spread(report.findings.filter((item) => item.level === level)));
  const cache = prereqs?.cacheHit ? "cache hit" : prereqs?.restored ? "restored from a near entry" : "no cache hit";

  const blocks = [
    `<h2>${MARKS[report.ok ? "passed" : "failed"]} ${text(verdictText(report))}</h2>`,
    perl && `<p>Perl ${text(perl.version)} (${code(perl.archname)}), built with ${dist.builder}</p>`,
    results.stages.length > 0 &&
      table(
        report.stages.map(({ name }) => name),
        [report.stages],
        (stages) =>
          stages.map(({ status, seconds }) =>
            status === "skipped" ? status : `${MARKS[status]} ${formatSeconds(seconds)}`,
          ),
      ),
    release?.dryRun && `<p>A dry run for the tag ${code(release.tag)}: nothing was published.</p>`,
    release?.url && `<p>Released on GitHub as <a href="${text(release.url)}">${code(release.tag)}</a>.</p>`,
    release?.pause &&
      `<p>${release.pause === "uploaded" ? "Uploaded to PAUSE" : "PAUSE already had the file"}. Indexing follows, and PAUSE reports on it by email.</p>`,
    fitting(findings, 600 * KiB, findingBlock, (rest) => `<p>${rest} in the JSON report.</p>`).trimEnd(),
    results.dependents && dependentsBlock(results.dependents, text),
    failing.length > 0 &&
      folded(
        count(failing.length, "failing test file"),
        table(
          ["File", "Failed", "Of"],
          failing,
          ({ name, counts }) => [code(name), counts.failed, counts.total],
          120 * KiB,
        ),
        true,
      ),
    report.coverage &&
      folded(
        `Coverage: ${report.coverage.percent}% of statements`,
        table(
          ["File", "Statements", "Branches", "Subs"],
          results.coverage ?? [],
          ({ file, statements, branches, subs }) => [
            code(file),
            ...[statements, branches, subs].map((points) => (points.length ? `${percentOf(points)}%` : "–")),
          ],
        ),
        true,
      ),
    portability &&
      folded(
        `Other machines: ${count(portability.tried.length, "condition")} tried${portability.cutShort ? ", and the search was cut short" : ""}`,
        table(
          ["Condition", "Tried"],
          [...portability.tried.map((condition) => ({ condition, why: "" })), ...portability.notTried],
          ({ condition, why }) => [text(condition), why ? `no: ${text(why)}` : "yes"],
        ),
      ),
    slowest.length > 0 &&
      folded(
        "Slowest tests",
        table(["File", "Tests", "Time"], slowest, ({ name, counts, seconds }) => [
          code(name),
          counts.total,
          `${seconds.toFixed(2)} s`,
        ]),
      ),
    prereqs?.cacheKey &&
      folded(
        prereqs.releases.length
          ? `Prerequisites: ${cache}, ${prereqs.installed.length} of ${prereqs.releases.length} installed now`
          : "Prerequisites: nothing to install",
        `<p>Cache key ${code(prereqs.cacheKey)}${prereqs.saved ? ", saved by this run" : ""}</p>${prereqs.releases.length ? table(["Release", "From"], prereqs.releases, (name) => [code(name), prereqs.installed.includes(name) ? "this run" : "the cache"]) : ""}`,
      ),
    tarball &&
      folded(
        `Tarball: ${code(tarball.path.replace(/.*[\\/]/, ""))}, ${count(tarball.files, "file")}, ${formatBytes(tarball.size)}`,
        `<p>SHA-256 ${code(tarball.sha256)}</p>${table(["File", "Size"], results.tarball?.members ?? [], ({ file, size }) => [code(file), formatBytes(size)], 120 * KiB)}`,
      ),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
