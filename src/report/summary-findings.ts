// The findings in the job summary. Each cause is shown once, and every finding is either shown or counted in a fold.

import { CODES, LEVELS } from "../findings/codes.ts";
import { type Finding, groupBy, isError, placeText } from "../findings/finding.ts";
import { count, readSource, shorten } from "../system/text.ts";
import { fitting, folded, KiB, MARKS } from "./html.ts";
import { escapeMarkup, withCodeTags } from "./markup.ts";
import { spread } from "./plain.ts";
import type { Conclusion } from "./write.ts";

export interface SummaryContext {
  workspace: string;
  redact(text: string): string;
  /** The address of a line in the repository. */
  linkTo(file: string, line?: number): string | undefined;
}

/** A finding, and those that only follow from it or repeat it. */
type FindingGroup = [Finding, ...Finding[]];

const MANUAL = "https://github.com/org/dist-build/blob/v1/docs";
/** These messages quote code or a command's output, where a backtick is the author's own. */
const QUOTING = /^(test-|perl-|c-|pod-|broken-by-|unsteady-test|timeout)|-failed$/;
/** These say why a test failed, so they matter wherever they are. */
const ABOUT_A_FAILURE = /^(broken-by-|failed-before-change|new-test-fails|unsteady-test|perl-error)/;

/** "2 errors and 1 notice" */
function tally(findings: Finding[]): string {
  const groups = groupBy(findings, ({ level }) => level);
  const parts = LEVELS.flatMap((level) => (groups.has(level) ? count(groups.get(level)?.length ?? 0, level) : []));
  return [parts.slice(0, -1).join(", "), parts.at(-1)].filter(Boolean).join(" and ");
}

function groupsOf({ report, results }: Conclusion): FindingGroup[] {
  const causes = report.findings.filter((item) => item.code === "broken-by-change" && isError(item));
  const shared = results.findings.filter(({ seenIn }) => seenIn);
  function causeOf(item: Finding): Finding | undefined {
    if (!isError(item) || causes.length === 0 || item.code === "broken-by-change") return undefined;
    // The report has these names only in the message, and its paths start at the workspace.
    const { seenIn = [] } =
      shared.find(({ code, message }) => code === item.code && item.message.startsWith(message)) ?? {};
    const tests = seenIn.length ? seenIn : [item.file];
    const explains = ({ breaks = [] }: Finding) =>
      tests.every((test) => breaks.some((name) => `/${name}`.endsWith(`/${test}`)));
    return causes.find((cause) => (cause.breaks?.length ? explains(cause) : !item.line && item.code !== "cancelled"));
  }
  const keyOf = (item: Finding) => {
    const lead = causeOf(item) ?? item;
    const isAssertion = lead.line && lead.code.startsWith("test-");
    return `${lead.level} ${lead.code} ${placeText(lead)} ${isAssertion ? "" : lead.message}`;
  };
  const ordered = LEVELS.flatMap((level) => {
    const ofLevel = spread(report.findings.filter((item) => item.level === level && !causes.includes(item)));
    return ofLevel.sort((a, b) => Number(!a.changed) - Number(!b.changed));
  });
  return [...groupBy([...causes, ...ordered], keyOf).values()];
}

/** Blocks of HTML, each on one line. */
export function findingBlocks(conclusion: Conclusion, { workspace, redact, linkTo }: SummaryContext): string[] {
  const text = (value: string, most = 1000) => escapeMarkup(shorten(redact(value), most));
  let source = { file: "", rows: [""] };

  function excerpt({ file, line }: Finding): string {
    if (!file || !line) return "";
    if (source.file !== file) source = { file, rows: readSource(workspace, file).trimEnd().split("\n") };
    const first = Math.max(1, line - 2);
    const numbered = (row: string, number: number) =>
      `${number === line ? "▶" : " "} ${String(number).padStart(4)}  ${shorten(redact(row), 200)}`;
    const shown = source.rows.slice(first - 1, line + 2).map((row, index) => numbered(row, first + index));
    return line <= source.rows.length ? `<pre>${text(shown.join("\n"), 2000)}</pre>` : "";
  }

  function block(item: Finding, more = ""): string {
    const link = item.file && linkTo(item.file, item.line);
    const place = item.file ? `<code>${text(placeText(item))}</code>` : "";
    const title = [
      MARKS[item.level],
      `<b>${withCodeTags(text(CODES[item.code].title))}</b>`,
      link ? `<a href="${text(link)}">${place}</a>` : place,
      ...(item.changed ? ["<kbd>in this change</kbd>"] : []),
      `<sub><a href="${MANUAL}/findings.md#${item.code}">${item.code}</a></sub>`,
    ];
    const message = text(item.message, 4000);
    const hint = item.hint ? `<p>${withCodeTags(text(item.hint))}</p>` : "";
    return `<p>${title.join(" ")}</p><blockquote><pre>${QUOTING.test(item.code) ? message : withCodeTags(message)}</pre>${excerpt(item)}${hint}${more}</blockquote>`;
  }

  /** As many groups as fit in `bytes`, and a count of the findings in the rest. */
  function blocks(groups: FindingGroup[], bytes: number, separator = ""): string {
    const render = ([lead, ...rest]: FindingGroup) => {
      const relation = lead.code === "broken-by-change" ? "from this edit" : "more at this place";
      const inner = () =>
        blocks(
          rest.map((item) => [item]),
          12 * KiB,
        );
      return block(lead, rest.length ? folded(`${tally(rest)} ${relation}`, inner()) : "") + separator;
    };
    const note = (_: string, left: FindingGroup[]) => `<p>… and ${tally(left.flat())} more in the JSON report.</p>`;
    return fitting(groups, bytes, render, note).trimEnd();
  }

  const { change, failOn } = conclusion.results;
  const isOld = ([item]: FindingGroup) =>
    Boolean(change && item.file && !item.changed && !isError(item) && !ABOUT_A_FAILURE.test(item.code));
  const groups = groupsOf(conclusion);
  const [old, own] = [groups.filter(isOld), groups.filter((group) => !isOld(group))];
  const oldFails = failOn === "warning" && old.some(([{ level }]) => level === "warning");
  return [
    blocks(own, (old.length ? 400 : 500) * KiB, "\n\n"),
    old.length ? folded(`${tally(old.flat())} outside this change`, blocks(old, 100 * KiB), oldFails) : "",
  ];
}
