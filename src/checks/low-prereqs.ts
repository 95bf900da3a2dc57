// Check: a prerequisite whose declared version is lower than the code asks for, or needs.

import { type Finding, finding } from "../findings/finding.ts";
import { OLDEST_PERL, perlRelease, sameSeries } from "../perl/names.ts";
import { areBelow } from "../perl/version-order.ts";
import type { Prereq } from "../project/requirement.ts";
import type { Uses } from "./shared/check.ts";
import { VERY_OLD_PERL } from "./shared/oldest-perl.ts";
import type { CodeFile } from "./shared/shipped-code.ts";

type LowPrereqsFacts = Uses<
  "access" | "code" | "declared" | "core" | "oldestPerl" | "advice" | "sources" | "isIgnored"
>;

/** A version of a module that a line needs. */
interface VersionNeed extends CodeFile {
  module: string;
  version: string;
  line: number;
  /** The function that needs it. With none, the line names the version itself. */
  name?: string;
  isMild?: boolean;
  /** The lowest versions that the declarations allow. */
  floors: string[];
  /** The oldest Perl that reaches the line; 0 when the distribution names none. */
  perl: number;
}

/** Any part of Test2 brings a Test::More of this generation. */
const WITH_TEST2 = "1.302";

function floorsOf({ module, range }: Prereq): string[] {
  const bounds = range.split(",").flatMap((part) => /^\s*(?:>=?|==)?\s*(v?\d[\d._]*)/.exec(part)?.[1] ?? []);
  return module.startsWith("Test2") ? [WITH_TEST2, ...bounds] : bounds.length ? bounds : ["0"];
}

function versionNeedsOf(each: CodeFile, facts: LowPrereqsFacts): VersionNeed[] {
  const { code, declared } = facts;
  const named = each.scan.loads.flatMap(({ name, version, line, optional }) =>
    version && !optional ? { module: name, version, line } : [],
  );
  const called = each.scan.calls.filter(({ inPerl }) => !inPerl);
  const foreign = [...named, ...called].filter(({ module }) => !code.provides({ ...each, name: module }));
  return facts.oldestPerl.unguarded(foreign, each).map((demand) => ({
    ...demand,
    ...each,
    floors: declared.versionsOf(demand.module, each.phase).flatMap(floorsOf),
    perl: facts.oldestPerl.reaching(each),
  }));
}

/** Undefined where the oldest Perl brings enough, or where nothing says what a user may have. */
async function judge(demand: VersionNeed, facts: LowPrereqsFacts): Promise<Finding | undefined> {
  const { module, version, name, floors, perl, phase } = demand;
  const history = await facts.core.versionIn(perl || OLDEST_PERL, module, version);
  const core = perl ? history : undefined;
  if (core?.isEnough || (floors.length === 0 && !core?.isKnown)) return undefined;
  const stated = floors.find((floor) => /[1-9]/.test(floor));
  const need = name ? `${name} needs ${module} version ${version}` : `This line asks for ${module} version ${version}`;
  const declaration = floors.length ? `${stated ?? "any version"} is declared` : "it is not declared";
  const bundled = core?.isKnown ? `, and Perl ${perlRelease(perl)} comes with ${core.version || "an older one"}` : "";
  // Only the first releases of one Perl series lack it, or no minimum Perl says that a user may have so old a module.
  const isRare = core?.isKnown ? sameSeries(core.enoughSince, perl) : Boolean(name) && !stated;
  // A `use 5.006` that META does not repeat is often only habit, and a test that fails there harms few.
  const isUnpromised = phase === "test" && Boolean(name) && !stated && !facts.declared.minimumPerl;
  const place = facts.sources.locate(demand.file, demand.line);
  const level = isRare || isUnpromised || demand.isMild || demand.reach === "picked" ? "notice" : undefined;
  const isVeryOld = history.enoughSince > 0 && history.enoughSince <= VERY_OLD_PERL;
  if (level && isVeryOld && (isRare || !facts.declared.minimumPerl)) return undefined;
  const hint = facts.advice.declare(module, phase, version);
  // To declare what only an optional part needs would make every user install it.
  const isOptional = demand.isMild || demand.reach === "picked" || facts.declared.onlyWishes(module, phase);
  const edits = isOptional ? undefined : [{ kind: "declare", module, phase, version } as const];
  return place && finding("prereq-too-low", `${need}, but ${declaration}${bundled}.`, { ...place, level, hint, edits });
}

/** Only the highest version that is needed of each module is reported: one declaration fixes them all. */
export async function lowPrereqs(facts: LowPrereqsFacts): Promise<Finding[]> {
  const distinct = new Map<string, VersionNeed>();
  const repeats = new Map<VersionNeed, VersionNeed[]>();
  for (const demand of facts.code.files.flatMap((each) => versionNeedsOf(each, facts))) {
    const { module, version, phase, perl, reach, floors } = demand;
    const key = [module, version, phase, perl, reach === "picked" || Boolean(demand.isMild)].join();
    const first = distinct.get(key);
    if (first && !repeats.get(first)?.push(demand)) repeats.set(first, [demand]);
    if (!first && (floors.length || perl) && !facts.declared.varies(module)) distinct.set(key, demand);
  }
  const pairs = [...distinct.values()].flatMap((demand) => demand.floors.map((floor) => ({ demand, floor })));
  const below = await areBelow(
    facts.access,
    pairs.map(({ demand, floor }) => [floor, demand.version]),
  );
  const met = new Set(pairs.flatMap(({ demand }, index) => (below[index] ? [] : demand)));
  const short = [...distinct.values()].filter((demand) => !met.has(demand));
  const judgeAll = (demands: VersionNeed[]) =>
    Promise.all(demands.map(async (demand) => ({ demand, item: await judge(demand, facts) })));
  const firsts = await judgeAll(short);
  const others = await judgeAll(firsts.flatMap(({ demand, item }) => (item && repeats.get(demand)) || []));
  const judged = [...firsts, ...others].filter(({ item }) => !item || !facts.isIgnored(item));

  const highest = new Map<string, Finding>();
  const rank = ({ version }: VersionNeed) => Number.parseFloat(version.replace("v", ""));
  for (const { demand, item } of judged.sort((a, b) => rank(b.demand) - rank(a.demand))) {
    const key = `${demand.module} ${demand.phase}`;
    // What is declared for run time is there for the tests too.
    const known = highest.get(key) ?? (demand.phase === "test" ? highest.get(`${demand.module} runtime`) : undefined);
    if (item && (!known || (known.level === "notice" && item.level === "warning"))) highest.set(key, item);
  }
  return [...highest.values()];
}
