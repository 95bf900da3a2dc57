// The one summary of a whole matrix, as HTML and as lines for the log.

import { CODES } from "../findings/codes.ts";
import { placeText } from "../findings/finding.ts";
import { count, listSome, shorten } from "../system/text.ts";
import { fitting, KiB, MARKS, table } from "./html.ts";
import { escapeMarkup } from "./markup.ts";
import { type MatrixResult, mustPass, type RowResult, type SharedFault } from "./matrix-results.ts";
import { formatSeconds } from "./plain.ts";

const WORDS = { passed: "passed", failed: "failed", allowed: "failed, which is allowed" };
const ROW_MARKS = { passed: MARKS.passed, failed: MARKS.failed, allowed: MARKS.warning };

const text = (value: string, most = 1000) => escapeMarkup(shorten(value, most));

/** "Demo-Sum 1.02 failed in 1 of 12 rows: Perl 5.14 on ubuntu-24.04" */
function verdict({ ok, subject, rows }: MatrixResult): string {
  const named = (status: RowResult["status"]) => rows.flatMap((row) => (row.status === status ? row.name : []));
  const all = count(rows.length, "row");
  const [failed, allowed] = [named("failed"), named("allowed")];
  if (failed.length) return `${subject} failed in ${failed.length} of ${all}: ${listSome(failed, 3)}`;
  if (!ok) return `${subject} failed`;
  return `${subject} passed in ${allowed.length ? `${rows.length - allowed.length} of ${all}, and the rest may fail` : all}`;
}

function testsText({ tests: { files, total, failed, skippedFiles } }: RowResult): string {
  const parts = [failed > 0 && `${failed} failed`, skippedFiles > 0 && `${count(skippedFiles, "file")} skipped`];
  return [`${count(total, "test")} in ${count(files, "file")}`, ...parts].filter(Boolean).join(", ");
}

const coverageText = ({ coverage }: MatrixResult) =>
  coverage && `The tests ran ${coverage.percent}% of the statements.`;

export const matrixText = (result: MatrixResult): string[] => [
  ...result.rows.map((row) => `${row.name} ${WORDS[row.status]}: ${testsText(row)}`),
  ...[coverageText(result) ?? []].flat(),
  verdict(result),
];

/** Each block is one line of HTML, so that nothing in it is read as Markdown. */
export function matrixSummary(
  result: MatrixResult,
  linkTo: (file: string, line?: number) => string | undefined,
): string {
  function faultBlock(fault: SharedFault): string {
    const { item, rows } = fault;
    const link = item.file && linkTo(item.file, item.line);
    const place = item.file ? `<code>${text(placeText(item))}</code>` : "";
    const mark = rows.length && !mustPass(fault) ? MARKS.warning : MARKS.error;
    // The report of a later release may have a code that this one does not know.
    const title = text(CODES[item.code]?.title ?? item.code);
    const names = rows.map(({ name }) => `<b>${text(name)}</b>`).join(", ");
    const where = names && `<p>${rows.length === 1 && result.rows.length > 1 ? "Only in" : "In"} ${names}</p>`;
    const hint = item.hint ? `<p>${text(item.hint)}</p>` : "";
    return `<p>${mark} <b>${title}</b> ${link ? `<a href="${text(link)}">${place}</a>` : place}</p><blockquote>${where}<pre>${text(item.message, 2000)}</pre>${hint}</blockquote>\n\n`;
  }

  const rows = result.rows.map((row) => [
    text(row.name),
    `${ROW_MARKS[row.status]} ${WORDS[row.status]}`,
    text(row.perl ?? ""),
    text(testsText(row)),
    formatSeconds(row.seconds),
  ]);
  const blocks = [
    `<h2>${MARKS[result.ok ? "passed" : "failed"]} ${text(verdict(result))}</h2>`,
    fitting(result.faults, 500 * KiB, faultBlock, (rest) => `<p>${rest} in the jobs' reports.</p>`).trimEnd(),
    table(["Row", "Result", "Perl", "Tests", "Time"], rows),
    result.coverage && `<p>${text(coverageText(result) ?? "")}</p>`,
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
