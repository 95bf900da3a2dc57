// Check: a version that is lower than the last release in Changes.

import { type Finding, finding } from "../findings/finding.ts";
import { areBelow } from "../perl/version-order.ts";
import { changesHeadings } from "../project/changes.ts";
import { sameVersion } from "../project/identity.ts";
import { withoutTrial } from "../project/trial.ts";
import { versionPlace } from "../tarball/metadata.ts";
import type { Uses } from "./shared/check.ts";

type VersionDecreaseFacts = Uses<"access" | "checkout" | "dist" | "made" | "isStandIn">;

type ChangesEntry = ReturnType<typeof changesHeadings>[number];

const UNRELEASED = /un-?released|not (yet )?released|\b(TBD|TBA|dev\w*|next|pending|upcoming|in progress|XX+)\b|\?\?/i;
const DATE_AS_VERSION = /^(19|20)\d\d\.\d\d?\.\d\d?$/;

const besideVersion = ({ row, version }: ChangesEntry) => row.replace(version, "");
const yearOf = (heading: ChangesEntry) => /\b(19|20)\d\d(?=\b|\d{4}\b)/.exec(besideVersion(heading))?.[0];

/** Some files add each release at the end. The dates show the order. Without dates, the versions do. */
function newestFirst(headings: ChangesEntry[]): ChangesEntry[] {
  const dateOf = (heading: ChangesEntry) => /\d{4}-\d\d-\d\d/.exec(heading.row)?.[0] ?? yearOf(heading);
  const trend = (keyOf: (heading: ChangesEntry) => string | undefined) => {
    const sortable = (key?: string) => key?.match(/\d+/g)?.map((part) => part.padStart(12, "0"));
    const keys = headings.flatMap((heading) => sortable(keyOf(heading))?.join() ?? []);
    const steps = keys
      .slice(1)
      .map((key, index) => Number(key > (keys[index] ?? "")) - Number(key < (keys[index] ?? "")));
    return steps.reduce((sum, step) => sum + step, 0);
  };
  const isOldestFirst = (trend(dateOf) || (headings.length > 2 ? trend(({ version }) => version) : 0)) > 0;
  return isOldestFirst ? headings.toReversed() : headings;
}

/** The newest entry, other than that of `version`, that PAUSE would have indexed. */
export function lastRelease(entries: ChangesEntry[], version: string): ChangesEntry | undefined {
  // Changes may write v1.02, as the tag does, for the decimal 1.02.
  const all = entries.map((entry) =>
    version.startsWith("v") ? entry : { ...entry, version: entry.version.replace(/^v(?=\d+\.\d+$)/, "") },
  );
  const headings = newestFirst(
    all.filter((heading) => DATE_AS_VERSION.test(heading.version) === DATE_AS_VERSION.test(version)),
  );
  const isDated = headings.some(yearOf);
  const own = headings.findIndex((heading) => sameVersion(heading.version, version));
  return headings.find((heading, index) => {
    const isTrial = heading.version.includes("_") || heading.row.includes("TRIAL");
    if (sameVersion(heading.version, version) || isTrial || UNRELEASED.test(besideVersion(heading).slice(0, 30)))
      return false;
    // Where nothing has a date, an entry above this version's own may be the next release's.
    return isDated ? yearOf(heading) : index > own;
  });
}

export async function versionDecrease(facts: VersionDecreaseFacts): Promise<Finding[]> {
  const { dist, made, checkout } = facts;
  // Where META and the module disagree, that is the fault, and neither version is the one meant.
  if (made.findings.some(({ code, level }) => code === "meta-mismatch" && level === "error")) return [];
  const version = withoutTrial(dist.version);
  const last = lastRelease(changesHeadings(made.folder, dist.name), version);
  if (!last || facts.isStandIn || !(await areBelow(facts.access, [[version, last.version]]))[0]) return [];
  const isDecimal = [version, last.version].every((each) => /^\d+\.\d+$/.test(each));
  const why =
    isDecimal && version.length > last.version.length ? " Perl compares such versions as decimal numbers." : "";
  const message = `The version, ${version}, is lower than ${last.version}, the last release in ${last.file}.${why}`;
  return [finding("version-decreased", message, versionPlace(dist, checkout))];
}
