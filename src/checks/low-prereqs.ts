// Check: a prerequisite whose declared version is lower than the code asks for, or needs.

import { type Finding, finding } from "../findings/finding.ts";
import { perlRelease, sameSeries } from "../perl/names.ts";
import { areBelow } from "../perl/version-order.ts";
import type { Prereq } from "../project/requirement.ts";
import type { Audit } from "./check.ts";
import { howToDeclare } from "./how-to-declare.ts";
import { oldestPerlFor, unguarded } from "./oldest-perl.ts";
import type { CodeFile } from "./shipped-code.ts";

/** A version of a module that a line needs. */
interface Demand extends CodeFile {
  module: string;
  version: string;
  line: number;
  /** The function that needs it. With none, the line names the version itself. */
  name?: string;
  isMild?: boolean;
  /** The lowest versions that the declarations allow. */
  floors: string[];
  /** The oldest Perl that meets the line; 0 when the distribution names none. */
  perl: number;
}

/** Any part of Test2 brings a Test::More of this generation. */
const WITH_TEST2 = "1.302";

function floorsOf({ module, range }: Prereq): string[] {
  const bounds = range.split(",").flatMap((part) => /^\s*(?:>=?|==)?\s*(v?\d[\d._]*)/.exec(part)?.[1] ?? []);
  return module.startsWith("Test2") ? [WITH_TEST2, ...bounds] : bounds.length ? bounds : ["0"];
}

function demandsOf(each: CodeFile, audit: Audit): Demand[] {
  const { code, declared } = audit;
  const named = each.scan.loads.flatMap(({ name, version, line, optional }) =>
    version && !optional ? { module: name, version, line } : [],
  );
  const called = each.scan.calls.filter(({ inPerl }) => !inPerl);
  const foreign = [...named, ...called].filter(({ module }) => !code.provides({ ...each, name: module }));
  return unguarded(foreign, each, audit).map((demand) => ({
    ...demand,
    ...each,
    floors: declared.versionsOf(demand.module, each.phase).flatMap(floorsOf),
    perl: oldestPerlFor(each, audit),
  }));
}

/** Undefined where the oldest Perl brings enough, or where nothing says what a user may have. */
async function judge(demand: Demand, audit: Audit): Promise<Finding | undefined> {
  const { module, version, name, floors, perl, phase } = demand;
  const core = perl ? await audit.core.versionIn(perl, module, version) : undefined;
  if (core?.isEnough || (floors.length === 0 && !core?.isKnown)) return undefined;
  const stated = floors.find((floor) => /[1-9]/.test(floor));
  const need = name ? `${name} needs ${module} version ${version}` : `This line asks for ${module} version ${version}`;
  const declaration = stated
    ? `${stated} is declared`
    : floors.length
      ? "any version is declared"
      : "it is not declared";
  const bundled = core?.isKnown ? `, and Perl ${perlRelease(perl)} comes with ${core.version || "an older one"}` : "";
  // Only the first releases of one Perl lack it; or no minimum Perl says that anyone has so old a core module.
  const isRare = core?.isKnown ? sameSeries(core.enoughSince, perl) : Boolean(name) && !stated;
  // A `use 5.006` that META does not repeat is often only habit, and a test that fails there harms few.
  const isUnpromised = phase === "test" && Boolean(name) && !stated && !audit.declared.minimumPerl;
  const place = audit.sources.locate(demand.file, demand.line);
  const level = isRare || isUnpromised || demand.isMild || demand.reach === "picked" ? "notice" : undefined;
  const hint = howToDeclare(module, phase, audit, version);
  return place && finding("prereq-too-low", `${need}, but ${declaration}${bundled}.`, { ...place, level, hint });
}

/** Of each module's shortfalls only the highest is reported: one declaration mends them all. */
export async function lowPrereqs(audit: Audit): Promise<Finding[]> {
  const distinct = new Map<string, Demand>();
  for (const demand of audit.code.files.flatMap((each) => demandsOf(each, audit))) {
    const { module, version, phase, perl, reach, floors } = demand;
    const key = [module, version, phase, perl, reach === "picked" || Boolean(demand.isMild)].join();
    if (!distinct.has(key) && (floors.length || perl) && !audit.declared.varies(module)) distinct.set(key, demand);
  }
  const pairs = [...distinct.values()].flatMap((demand) => demand.floors.map((floor) => ({ demand, floor })));
  const below = await areBelow(
    audit,
    pairs.map(({ demand, floor }) => [floor, demand.version]),
  );
  const met = new Set(pairs.flatMap(({ demand }, index) => (below[index] ? [] : demand)));
  const short = [...distinct.values()].filter((demand) => !met.has(demand));
  const judged = await Promise.all(short.map(async (demand) => ({ demand, item: await judge(demand, audit) })));

  const highest = new Map<string, Finding>();
  const rank = ({ version }: Demand) => Number.parseFloat(version.replace("v", ""));
  for (const { demand, item } of judged.sort((a, b) => rank(b.demand) - rank(a.demand))) {
    const key = `${demand.module} ${demand.phase}`;
    const known = highest.get(key);
    if (item && (!known || (known.level === "notice" && item.level === "warning"))) highest.set(key, item);
  }
  return [...highest.values()];
}
