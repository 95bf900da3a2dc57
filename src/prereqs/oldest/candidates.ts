// Chooses the prerequisites to hold back, and the releases to try for each.

import type { Options } from "../../options/parse.ts";
import type { Declarations, Requirement } from "../../project/requirement.ts";
import { chosenRequirements } from "../collect.ts";
import type { IndexRow } from "../index-rows.ts";
import { distOf } from "../releases.ts";

const BUILDERS = "ExtUtils::(MakeMaker|MM|Install|Manifest|ParseXS|Typemaps|CBuilder|Command)|Module::(Build|Install)";
const HARNESS = "Test::Harness|TAP::(Harness|Parser)|App::Prove";
const METADATA = "(Parse::)?CPAN::Meta|Module::(Metadata|CoreList)";
/** Matches `ExtUtils::MakeMaker`, `Module::Build::Tiny` and `version`: what builds and installs, and so stays new. */
const TOOLCHAIN = new RegExp(`^(${BUILDERS}|${HARNESS}|${METADATA}|version|perl)(::|$)`);

/** One release of a distribution, with its version of each module that is required of it. */
export interface Candidate {
  release: string;
  versions: Record<string, string>;
}

/** The requirements that one distribution meets, and its releases that meet them all, the oldest first. */
export interface Group {
  requirements: [Requirement, ...Requirement[]];
  candidates: Candidate[];
}

const hasMinimum = ({ range }: Requirement) => /(^|, )(>=?|==) /.test(range);

/** What the distribution itself needs to build, test and run, in the ranges that the whole list gives. */
export function directRequirements(
  declared: Declarations,
  options: Pick<Options, "prereqs" | "authorTests" | "extraModules">,
  isOwn: (module: string) => boolean,
) {
  const prereqs = declared.prereqs.filter(({ phase }) => ["build", "test", "runtime"].includes(phase));
  const direct = chosenRequirements({ ...declared, prereqs }, { ...options, extraModules: [] }).filter(
    ({ module }) => !TOOLCHAIN.test(module) && !isOwn(module),
  );
  const ranges = new Map(chosenRequirements(declared, options).map(({ module, range }) => [module, range]));
  return {
    bounded: direct.filter(hasMinimum).map((item) => ({ ...item, range: ranges.get(item.module) ?? item.range })),
    unbounded: direct.filter((item) => !hasMinimum(item)),
  };
}

/** `histories` has the releases in range of each requirement. `unmatched` are those with no suitable release. */
export function groupByDistribution(requirements: Requirement[], histories: IndexRow[][]) {
  const groups = new Map<string, Group>();
  const unmatched: Requirement[] = [];
  for (const [index, requirement] of requirements.entries()) {
    const rows = histories[index] ?? [];
    const dist = distOf(rows[0]?.release ?? "");
    const group = groups.get(dist);
    const candidates = rows.flatMap(({ module, version, release }) => {
      const shared = group?.candidates.find((candidate) => candidate.release === release);
      return group && !shared ? [] : { release, versions: { ...shared?.versions, [module]: version } };
    });
    if (candidates.length === 0) unmatched.push(requirement);
    else groups.set(dist, { requirements: group ? [...group.requirements, requirement] : [requirement], candidates });
  }
  return { groups: [...groups.values()], unmatched };
}

/** "Kit::Base 1.1" */
export const describeCandidate = ({ versions }: Candidate, module = Object.keys(versions)[0] ?? ""): string =>
  `${module} ${versions[module]}`;
