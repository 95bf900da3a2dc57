// A required module with its range, and how two of them merge.

import type { Place } from "../findings/finding.ts";

/** A module that must be there, in a CPAN::Meta version range. */
export interface Requirement {
  module: string;
  range: string;
  /** Where it is asked for. */
  place?: Place;
  /** A cpanfile's `dist`, `url`, `git` and like options, as name, value, name, value. */
  options?: string[];
}

/** A requirement as the distribution declares it. */
export interface Prereq extends Requirement {
  phase: string;
  relation: string;
  feature?: string;
}

/** One spelling for the conditions of several ranges: "1.2" and ">=1.2" are the same, and "0" says nothing. */
export function joinRanges(...ranges: string[]): string {
  const conditions = ranges
    .flatMap((range) => range.split(","))
    .map((part) => part.trim().replace(/^([<>=!]*)\s*/, (_, operator) => `${operator || ">="} `))
    .filter((part) => !/^>= (0(\.0*)?)?$/.test(part));
  return [...new Set(conditions)].sort().join(", ") || "0";
}

/** One requirement for each module, sorted by name. */
export function mergeRequirements(requirements: Requirement[]): Requirement[] {
  const merged = new Map<string, Requirement>();
  for (const { module, range, place, options } of requirements) {
    const known = merged.get(module);
    merged.set(module, {
      module,
      range: joinRanges(known?.range ?? "0", range),
      place: known?.place ?? place,
      options: known?.options?.length ? known.options : options,
    });
  }
  return [...merged.values()].sort((a, b) => (a.module < b.module ? -1 : 1));
}

export const describeRequirement = ({ module, range }: Requirement): string =>
  range === "0" ? module : `${module} ${range}`;

/** All that a configured distribution says it needs. */
export interface Declarations {
  prereqs: Prereq[];
  features: string[];
}
