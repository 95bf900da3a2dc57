import type { Identity } from "../builders/builder.ts";
import { type Finding, finding } from "../diagnose/finding.ts";
import { entriesOf } from "../files.ts";
import { sameVersion } from "../package/metadata.ts";
import { escapeRegExp, readControlFile, shorten } from "../text.ts";

const CHANGES = /^(changes|changelog|news|history)(\.(md|markdown|txt|pod))?$/i;
/** GitHub takes 125,000 characters. */
const LONGEST_NOTES = 100_000;

/** The body of one version's entry, as Markdown. Reads CPAN::Changes' style, and Markdown or POD headings. */
export function entryFor(changes: string, { name, version }: Pick<Identity, "name" | "version">): string | undefined {
  const opening = new RegExp(
    `^(#{1,6} +|=head\\d +)?[[*]{0,2}(?:(?:version|release|${escapeRegExp(name)})[ -]+)?(v?\\d+(?:[._]\\d+)*)(?:-TRIAL\\d*)?(?![\\w-]|\\.\\d)(\\.)?`,
    "i",
  );
  const rows = changes.split("\n").map((row) => row.trimEnd());
  const headings = rows.map((row) => {
    const [, mark, number, listDot] = opening.exec(row) ?? [];
    return number && (mark || /\./.test(number) || (!listDot && /^\S+($|\s+\W?\d{4})/.test(row)))
      ? { mark: mark?.trim() ?? "", number }
      : undefined;
  });
  const start = headings.findIndex(
    (heading) => heading && sameVersion(heading.number, version.replace(/-TRIAL\d*$/, "")),
  );
  const mark = headings[start]?.mark;
  if (mark === undefined) return undefined;
  const isPeer = (row: string) => mark.startsWith("#") && (/^#+(?= )/.exec(row)?.[0].length ?? 7) <= mark.length;
  const end = rows.findIndex(
    (row, index) => index > start && (isPeer(row) || (headings[index] && (!mark || headings[index]?.mark === mark))),
  );
  const body = rows
    .slice(start + 1, end < 0 ? undefined : end)
    .filter((row, index) => index > 0 || !/^(=+|-{3,})$/.test(row));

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
