// Lists the releases that a module has had, the lowest version first.

import { failure } from "../../findings/finding.ts";
import { checkVersions, sortByVersion } from "../../perl/versions.ts";
import type { Requirement } from "../../project/requirement.ts";
import { isTrial } from "../../project/trial.ts";
import { readSource, shorten, sizeOf } from "../../system/text.ts";
import { download, Unavailable, withoutLogin } from "../download.ts";
import { type IndexRow, parseRow } from "../index-rows.ts";
import { distOf, isReleasePath, releaseOf } from "../releases.ts";
import type { InstallSettings } from "../settings.ts";

const METADB = "https://cpanmetadb.plackperl.org";

export function historyOrigin({ options }: InstallSettings): string {
  if (options.historyUrl || !options.mirror) return options.historyUrl ?? METADB;
  throw failure("bad-input", "prereq-versions is oldest and mirror is set, so history-url must be given too.", {
    hint: `A mirror lists only the newest releases. Set history-url to ${METADB}, or to a server like it.`,
  });
}

/** Perl itself is no release to install, and neither is a developer's or one without a version. */
const isInstallable = ({ version, release }: IndexRow) =>
  isReleasePath(release) && /^v?\d[\d.]*$/.test(version) && distOf(release) !== "perl" && !isTrial(releaseOf(release));

/** The rows of a reply, each release once. A string says why it is no history. */
export function parseHistory(text: string, module: string): IndexRow[] | string {
  const lines = text.split("\n").filter((line) => line.trim());
  const [first] = lines;
  if (!first) return "is empty";
  if (!lines.some((line) => line.split(/\s/, 1)[0] === module))
    return /^\s*</.test(first) ? "is an HTML page" : `starts with "${shorten(first, 60)}"`;
  const rows = lines.flatMap((line) => parseRow(line) ?? []).filter((row) => row.module === module);
  return [...new Map(rows.filter(isInstallable).map((row) => [row.release, row])).values()];
}

async function fetchHistory({ module, place }: Requirement, settings: InstallSettings): Promise<IndexRow[]> {
  const url = `${historyOrigin(settings)}/v1.0/history/${module}`;
  const refuse = (why: string) =>
    failure("history-unreadable", `The releases of ${module} are not known: ${why}`, place);
  try {
    const file = await download(url, settings);
    const text = readSource(file);
    const rows = !text && (sizeOf(file) ?? 0) > 3 ? "is too large" : parseHistory(text, module);
    if (typeof rows !== "string") return rows;
    throw refuse(`the history at ${withoutLogin(url)} ${rows}.`);
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    if (error.isAbsent) return [];
    throw refuse(error.message);
  }
}

/** For each requirement, the releases in its range. A history is in the order of upload, which is not that of versions. */
export async function releasesInRange(requirements: Requirement[], settings: InstallSettings): Promise<IndexRow[][]> {
  const rows: (IndexRow & { range: string })[] = [];
  for (const requirement of requirements)
    for (const row of await fetchHistory(requirement, settings)) rows.push({ ...row, range: requirement.range });
  const answers = await checkVersions(settings, rows);
  const allowed = await sortByVersion(
    settings,
    rows.filter((_, index) => answers[index]?.satisfied),
  );
  return requirements.map(({ module }) => allowed.filter((row) => row.module === module));
}
