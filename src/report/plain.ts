// Findings and the verdict as plain text.

import type { Level } from "../findings/codes.ts";
import { LEVELS } from "../findings/codes.ts";
import type { Finding } from "../findings/finding.ts";
import { groupBy, placeText } from "../findings/finding.ts";
import { count, listSome, shorten } from "../system/text.ts";
import type { Report } from "./json.ts";

export type Paint = (style: Level | "passed" | "strong" | "faint", text: string) => string;
export const unpainted: Paint = (_style, text) => text;

export const NO_REASON = "no reason given";

export const formatSeconds = (seconds: number): string =>
  seconds < 60 ? `${seconds.toFixed(1)} s` : `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;

/** Takes findings from each file in turn, so that the first few show the most. Each place comes once before any comes twice. */
export function spread(findings: Finding[]): Finding[] {
  const seen = new Map<string, number>();
  const turn = (key: string) => seen.set(key, (seen.get(key) ?? 0) + 1).get(key) ?? 0;
  const ranked = findings.map((item) => {
    const repeat = turn(`place ${item.code} ${item.line ? placeText(item) : `${item.file} ${item.message}`}`);
    return { item, repeat, inFile: turn(`file ${repeat} ${item.file}`) };
  });
  return ranked.sort((a, b) => a.repeat - b.repeat || a.inFile - b.inFile).map(({ item }) => item);
}

/** A finding with the text of its line. */
export type Quoted = Finding & { source?: string };

export function findingText(item: Quoted, paint: Paint): string {
  const heading = [item.file && paint("strong", placeText(item)), paint(item.level, item.level), item.code]
    .filter(Boolean)
    .join("  ");
  const indented = (text = "") => (text ? text.trimEnd().split("\n") : []).map((row) => `  ${row}`);
  const source = item.source ? [`${paint("faint", `${String(item.line).padStart(6)} |`)} ${item.source}`] : [];
  return [heading, ...indented(item.message), ...source, ...indented(item.hint)].join("\n");
}

/** At most `most` findings of each level, and a line about the rest. */
export function findingsText(
  findings: Finding[],
  most: number,
  paint: Paint,
  quoted = (item: Finding): Quoted => item,
): string[] {
  const shown = new Set(
    LEVELS.flatMap((level) => spread(findings.filter((item) => item.level === level)).slice(0, most)),
  );
  const rest = findings.length - shown.size;
  const texts = findings.filter((item) => shown.has(item)).map((item) => findingText(quoted(item), paint));
  return rest > 0 ? [...texts, `The report has ${count(rest, "more finding")}.`] : texts;
}

function testsText({ tests: { files, total, failed, skipped, todo }, skippedFiles }: Report): string {
  const parts = Object.entries({ failed, skipped, "to do": todo }).flatMap(([name, amount]) =>
    amount ? `${amount} ${name}` : [],
  );
  const notRun = skippedFiles.length ? [`${count(skippedFiles.length, "file")} skipped`] : [];
  return [`${count(total, "test")} in ${count(files, "file")}`, ...parts, ...notRun].join(", ");
}

/** One line for each of the first few reasons for which test files skipped. */
export function skippedText({ skippedFiles }: Report): string[] {
  const lines = [...groupBy(skippedFiles, ({ reason }) => reason)].map(
    ([reason, files]) => `Skipped ${listSome(files.map(({ file }) => file))}: ${shorten(reason, 200) || NO_REASON}`,
  );
  return lines.length > 10 ? [...lines.slice(0, 9), "The report lists the other skipped files."] : lines;
}

/** "Demo-Sum 1.02 passed: 2 tests in 1 file; 1 warning" */
export function verdictText(report: Report): string {
  const { ok, dist, stages, tests, findings } = report;
  const subject = dist.name ? `${dist.name} ${dist.version}`.trim() : "dist-build";
  const failed = stages.find(({ status }) => status === "failed");
  const tally = (level: Level) => findings.filter((item) => item.level === level).length;
  const tallies = (["error", "warning"] as const).flatMap((level) => (tally(level) ? count(tally(level), level) : []));
  const facts = [tests.files ? testsText(report) : "", tallies.join(", ")].filter(Boolean).join("; ");
  const ending = findings.some(({ code }) => code === "cancelled") ? "was cancelled" : "failed";
  return `${subject} ${ok ? "passed" : `${ending}${failed ? ` in ${failed.name}` : ""}`}${facts && `: ${facts}`}`;
}
