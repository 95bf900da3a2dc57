// Reads one version's entry in Changes.

import fs from "node:fs";
import path from "node:path";
import type { Finding } from "../findings/finding.ts";
import { finding } from "../findings/finding.ts";
import { entriesOf } from "../system/files.ts";
import { escapeRegExp, readSource, shorten } from "../system/text.ts";
import { readControlFile } from "./control-file.ts";
import type { Identity } from "./identity.ts";
import { sameVersion } from "./identity.ts";
import { TRIAL_SUFFIX, withoutTrial } from "./trial.ts";

const CHANGES = /^(changes|changelog|news|history)(\.(md|markdown|txt|pod))?$/i;
/** GitHub takes 125,000 characters. */
const LONGEST_NOTES = 100_000;

interface Heading {
  /** "##", "=head2", or nothing. */
  mark: string;
  /** Absent in a Markdown heading that is not a version's. */
  number?: string;
  rest?: string;
}

/** For each row, the heading that it is, if any. */
function headingsIn(rows: string[], name: string): (Heading | undefined)[] {
  const lead = `(?:\\d{4}-\\d\\d-\\d\\d[\\s:,-]+)?[[*]{0,2}(?:(?:version|release|${escapeRegExp(name)})[ -]+)?`;
  const opening = new RegExp(`^${lead}(v?\\d+(?:[._]\\d+)*)(?:${TRIAL_SUFFIX})?(?![\\w-]|\\.\\d)(.*)`, "i");
  let isCode = false;
  return rows.map((row) => {
    if (/^ {0,3}(```|~~~)(?!~{5})/.test(row)) isCode = !isCode;
    if (isCode) return undefined;
    const [whole = "", mark = ""] = /^(#{1,6}|=head\d) +/.exec(row) ?? [];
    const [, number, rest = ""] = opening.exec(row.slice(whole.length)) ?? [];
    // "1. Fix" is a list item, but "7 2026-02-02" is a version.
    const isVersion = number && (mark || number.includes(".") || /^($|\s+\W?\d{4})/.test(rest));
    return isVersion ? { mark, number, rest } : mark ? { mark } : undefined;
  });
}

export const changesFileIn = (folder: string) =>
  entriesOf(folder).find((entry) => entry.isFile() && CHANGES.test(entry.name))?.name;

/** The versions that the Changes file in `folder` has entries for, in its order. `row` is the heading as written. */
export function changesHeadings(
  folder: string,
  name: string,
): { file: string; line: number; version: string; row: string }[] {
  const file = changesFileIn(folder);
  if (!file) return [];
  const rows = readSource(folder, file)
    .split("\n")
    .map((row) => row.trimEnd());
  return headingsIn(rows, name).flatMap((heading, index) =>
    heading?.number ? { file, line: index + 1, version: heading.number, row: rows[index] ?? "" } : [],
  );
}

/**
 * An authoring tool turns {{$NEXT}} into a heading. At the commit that the tool's own release made, the entry stands
 * below that marker already, so the new heading is an empty twin. This takes it out of the Changes file in `folder`.
 */
export function dropEmptyTwin(folder: string): void {
  const [first, second] = changesHeadings(folder, "");
  if (!first || !second || !sameVersion(first.version, second.version)) return;
  const file = path.join(folder, first.file);
  const rows = fs.readFileSync(file, "latin1").split("\n");
  if (rows.length < second.line || rows.slice(first.line, second.line - 1).some((row) => row.trim())) return;
  fs.writeFileSync(file, rows.toSpliced(first.line - 1, second.line - first.line).join("\n"), "latin1");
}

/** The body of one version's entry, as Markdown. Reads CPAN::Changes' style, and Markdown or POD headings. */
export function entryFor(changes: string, { name, version }: Pick<Identity, "name" | "version">): string | undefined {
  const rows = changes.split("\n").map((row) => row.trimEnd());
  const headings = headingsIn(rows, name);
  const start = headings.findIndex((heading) => heading?.number && sameVersion(heading.number, withoutTrial(version)));
  const { mark, rest } = headings[start] ?? {};
  if (mark === undefined) return undefined;
  const endsIt = (heading?: Heading) =>
    heading &&
    (mark.startsWith("#")
      ? heading.mark.startsWith("#") && heading.mark.length <= mark.length
      : heading.number && heading.mark === mark);
  const end = headings.findIndex((heading, index) => index > start && endsIt(heading));
  const below = rows
    .slice(start + 1, end < 0 ? undefined : end)
    .filter((row, index) => index > 0 || !/^(=+|-{3,})$/.test(row));
  // A short entry may be all on its heading's line.
  const body = below.some(Boolean) ? below : [/\s[-*]\s+([A-Za-z].*)/.exec(rest ?? "")?.[1] ?? ""];

  // Indented as it is in Changes, Markdown would take it all for code.
  const spaced = body.map((row) => row.replace(/^\s+/, (indent) => indent.replaceAll("\t", "        ")));
  const indent = spaced.reduce((least, row) => (row ? Math.min(least, row.search(/\S/)) : least), Infinity);
  return spaced
    .map((row) => row.slice(indent).replace(/^\[ *([^\]]+?) *\]$/, "### $1"))
    .join("\n")
    .trim();
}

/** The release notes, from the first of `folders` that has an entry. */
export function readNotes(folders: string[], identity: Identity): { notes: string; findings: Finding[] } {
  let seen: string | undefined;
  for (const folder of folders) {
    for (const { name } of entriesOf(folder).filter((entry) => CHANGES.test(entry.name))) {
      seen ??= name;
      const entry = entryFor(readControlFile(folder, name) ?? "", identity);
      if (entry) return { notes: shorten(entry, LONGEST_NOTES), findings: [] };
    }
  }
  const message = seen
    ? `${seen} has no entry for ${identity.version}.`
    : `There is no Changes file to say what is new in ${identity.version}.`;
  return { notes: "", findings: [finding("changes-missing", message, { file: seen })] };
}
