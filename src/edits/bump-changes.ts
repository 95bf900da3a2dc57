// Gives the pending entry of a Changes file its version and its date.

const DATE = /\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?(?: ?(?:Z|[+-]\d\d:?\d\d)| [A-Z][A-Za-z_/]+)?)?/;
const NOT_YET = String.raw`\{\{ ?\$NEXT ?\}\}|unreleased|not (?:yet )?released(?: yet)?|next(?: release| version)?|upcoming|tb[ad]|pending|(?:in )?development`;
const PLACEHOLDER = String.raw`${NOT_YET}|[\dxy?]{4}-[\dxm?]{2}-[xd?]{2}|\?+|x+`;
const MARK = String.raw`(?:\xef\xbb\xbf)?(?:#{1,6} +|=head\d +)?`;
const VERSION = String.raw`(?:version +)?\[?(?<version>v?\d[\d._]*)\]?`;
/** Matches `{{$NEXT}}`, `## [Unreleased]`, `1.03` and `1.03 - Not released`. */
const PENDING = new RegExp(
  String.raw`^(?<mark>${MARK})(?=[^\s#])(?:${VERSION})?[\s:,-]*(?:[[(]?(?:${PLACEHOLDER})[\])]?:?)?[ \t]*$`,
  "i",
);
const RELEASED = new RegExp(String.raw`^${MARK}${VERSION}(?![\w-])`, "i");

/** The first heading, if it has no date. Its `version` may be the one that the author has in mind. */
export function pendingEntry(text: string): { index: number; version?: string } | undefined {
  const lines = text.split(/\r?\n/);
  const isPending = (line: string) => /\w/.test(line) && PENDING.test(line);
  const index = lines.findIndex((line) => isPending(line) || RELEASED.test(line));
  return isPending(lines[index] ?? "")
    ? { index, version: PENDING.exec(lines[index] ?? "")?.groups?.version }
    : undefined;
}

/** The new heading has the form of the one below it. `date` is as in 2026-03-01. */
export function withDatedEntry(text: string, index: number, version: string, date: string): string {
  const lines = text.split("\n");
  const mark = PENDING.exec(lines[index]?.trimEnd() ?? "")?.groups?.mark ?? "";
  const model = lines.slice(index + 1).find((line) => RELEASED.test(line)) ?? "";
  const [, before = "", between = " "] =
    new RegExp(String.raw`^${MARK}((?:version +)?\[?)v?\d[\d._]*(\]?[\s:,(-]+)${DATE.source}`, "i").exec(model) ?? [];
  const heading = `${mark}${before}${version}${between}${date}${between.includes("(") ? ")" : ""}`;
  return lines.with(index, heading + (lines[index]?.endsWith("\r") ? "\r" : "")).join("\n");
}
