// `siblings`: builds other distributions of the repository, in the order that their prerequisites give.

import path from "node:path";
import { Failure, failure, type Place } from "../findings/finding.ts";
import { holdsModule } from "../perl/names.ts";
import type { SiblingPrefix } from "../prereqs/sibling-prefix.ts";
import type { Requirement } from "../project/requirement.ts";
import { copyRepository, type Sibling } from "../project/siblings.ts";
import type { Runner } from "../system/runner.ts";
import type { Project, RunContext } from "./context.ts";
import { lendBlibs, SIBLINGS_COPY } from "./sibling-blibs.ts";
import { type BuiltSibling, buildSibling, neededToInstall, SiblingWait } from "./sibling-build.ts";

const cycleFailure = (names: string[], place: Place | undefined) =>
  failure("sibling-cycle", `These distributions require each other: ${[...names, names[0]].join(" → ")}.`, place);

/** Why no more siblings can be built: the fault of one of them, or else a cycle. */
function whyStuck(stuck: Map<Sibling, SiblingWait | Failure>): Failure {
  const trail: Sibling[] = [];
  let [sibling] = stuck.keys();
  while (sibling && !trail.includes(sibling)) {
    trail.push(sibling);
    const reason = stuck.get(sibling);
    if (reason instanceof Failure) return reason;
    sibling = reason?.waitsFor;
  }
  const cycle = trail.slice(sibling && trail.indexOf(sibling));
  const waits = cycle.map((member) => stuck.get(member)).filter((reason) => reason instanceof SiblingWait);
  const names = cycle.map(({ folder }, index) => `${waits.at(index - 1)?.module} (${folder})`);
  return cycleFailure(names, waits[0]?.place);
}

/**
 * Only a configure script can tell what a distribution needs, and it may need a sibling to run at all. So each is
 * tried in turn, and one that cannot be built yet is tried again once another has been.
 */
export async function buildSiblings(context: RunContext, prefix: SiblingPrefix, runner: Runner) {
  const { sources } = prefix;
  const copy = path.join(context.scratch, SIBLINGS_COPY, path.basename(sources.root));
  copyRepository(sources, copy, context.platform);
  const built: BuiltSibling[] = [];
  const stuck = new Map<Sibling, SiblingWait | Failure>();
  while (built.length < sources.siblings.length) {
    const sibling = sources.siblings.find((item) => !prefix.isBuilt(item) && !stuck.has(item));
    if (!sibling) throw whyStuck(stuck);
    runner.log(`Building the sibling in ${sibling.folder}`);
    const result = await buildSibling(context, prefix, sibling, path.join(copy, sibling.folder), runner.aside({}));
    if (result instanceof Failure || result instanceof SiblingWait) {
      if (result instanceof SiblingWait)
        runner.log(`It needs ${result.module}, so ${result.waitsFor.folder} is built first.`);
      stuck.set(sibling, result);
      continue;
    }
    built.push(result);
    for (const [other, reason] of stuck)
      if (reason instanceof Failure || reason.waitsFor === sibling) stuck.delete(other);
  }
  if (!context.given) lendBlibs(context.checkout.dir, sources.siblings, copy);
  return built;
}

/** Refuses a distribution that needs a sibling to be installed, if that sibling needs the distribution in turn. */
function refuseCycleThrough(project: Project, built: BuiltSibling[], prefix: SiblingPrefix, dir: string): void {
  const seen = new Set<BuiltSibling>();
  function follow(needs: Requirement[], names: string[], first?: Place): void {
    for (const { module, place } of needs) {
      if (names.length > 1 && (module === names[0] || holdsModule(dir, module, ["lib"])))
        throw cycleFailure(names, first);
      const next = built.find(({ sibling }) => sibling === prefix.providerOf(module));
      if (!next || seen.has(next)) continue;
      seen.add(next);
      follow(next.requirements, [...names, `${module} (${next.sibling.folder})`], first ?? place);
    }
  }
  follow(neededToInstall(project.declared.prereqs), [project.name.replaceAll("-", "::")]);
}

/** What the main prefix must hold: `requirements` and the siblings' own, less all that the siblings provide. */
export async function withSiblingRequirements(
  requirements: Requirement[],
  project: Project & { siblings: BuiltSibling[] },
  prefix: SiblingPrefix,
  { checkout, installer }: RunContext,
): Promise<Requirement[]> {
  refuseCycleThrough(project, project.siblings, prefix, checkout.dir);
  const all = [...requirements, ...project.siblings.flatMap((sibling) => sibling.requirements)];
  await prefix.checkRanges(all, installer.settings);
  return all.filter(({ module }) => !prefix.providerOf(module));
}
