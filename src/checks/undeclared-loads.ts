// Check: modules and programs that the shipped code needs and nothing declares.

import type { Finding } from "../findings/finding.ts";
import { finding } from "../findings/finding.ts";
import type { CoreHistory } from "../perl/core-modules.ts";
import { fileOfModule, OLDEST_PERL, perlRelease, stableFrom } from "../perl/names.ts";
import { findModule } from "../prereqs/library.ts";
import { mainModuleIn } from "../prereqs/owners.ts";
import { listSome } from "../system/text.ts";
import { which } from "../system/which.ts";
import type { Audit } from "./check.ts";
import { howToDeclare, howToRaisePerl } from "./how-to-declare.ts";
import type { Need } from "./shipped-code.ts";

/** In every Perl that the toolchain supports. Most files load nothing else, and then need no Perl launch. */
const ALWAYS = new Set([
  ...["strict", "warnings", "utf8", "vars", "lib", "base", "constant", "overload"],
  ...["Carp", "Config", "Exporter", "XSLoader", "DynaLoader", "Test::More", "ExtUtils::MakeMaker"],
]);
/** Pragmas and modules that CPAN does not have apart from Perl. */
const ONLY_IN_PERL =
  /^(feature|mro|overloading|builtin|deprecate|source::encoding|Hash::Util::FieldHash|Tie::Hash::NamedCapture)$/;

/** Finds, by reading the shipped code, what it loads that a stranger's machine may lack. Tests see nothing of it. */
export async function undeclaredLoads(audit: Audit): Promise<Finding[]> {
  const { code, core, sources } = audit;
  const { needs } = code;
  const doubtful = new Set(needs.filter((need) => isDoubtful(need, audit)));
  const names = [...new Set([...doubtful].map(({ name }) => name))];
  const histories = new Map(await Promise.all(names.map(async (name) => [name, await core.history(name)] as const)));

  const findings = new Map<string, Finding>();
  for (const need of needs) {
    const history = doubtful.has(need) ? histories.get(need.name) : undefined;
    const item = history
      ? judgeModule(need, history, audit)
      : need.kind === "program"
        ? judgeProgram(need, audit)
        : judgeDot(need, audit);
    const place = item && sources.locate(need.file, need.line);
    // One declaration mends every load of a module, but each file needs its own `use lib`.
    const key = `${item?.code} ${item?.level} ${need.name} ${item?.code === "dot-in-inc" ? need.file : ""}`;
    if (item && place && !findings.has(key)) findings.set(key, { ...item, ...place });
  }
  return withBackEndsGrouped([...findings.values()]);
}

/** One notice for each back end, naming what no surer finding does. */
function withBackEndsGrouped(findings: Finding[]): Finding[] {
  const certain = findings.filter(({ code }) => code !== "optional-prereq");
  const named = new Set(certain.map(({ module }) => module));
  const byFile = new Map<string | undefined, [Finding, ...Finding[]]>();
  for (const item of findings.filter(({ code, module }) => code === "optional-prereq" && !named.has(module)))
    if (!byFile.get(item.file)?.push(item)) byFile.set(item.file, [item]);
  const notices = [...byFile.values()].map((group) => {
    const modules = listSome(group.flatMap(({ module }) => module ?? []));
    const message = `This module needs ${modules}, which nothing declares. No shipped code names the module, so it may be optional.`;
    return { ...group[0], message, hint: `If it is, recommend or suggest what it needs. If not: ${group[0].hint}` };
  });
  return [...certain, ...notices];
}

/** A module that is not plainly shipped, declared or core. */
function isDoubtful(need: Need, { perl, code, declared }: Audit): boolean {
  const { kind, name, phase } = need;
  if (kind !== "module" || ALWAYS.has(name) || code.provides(need) || declared.names(name, phase)) return false;
  if (phase === "configure" && /^(inc::)?Module::(Build|Install)\b/.test(name)) return false;
  const { privlibexp = "", archlibexp = "" } = perl.config;
  return declared.minimumPerl > 0 || !findModule(name, [privlibexp, archlibexp]);
}

function judgeModule(
  { name, phase, lazy, scan, reach }: Need,
  { isCore, since, removed }: CoreHistory,
  audit: Audit,
): Finding | undefined {
  const { owners, declared } = audit;
  const isTooNew = declared.minimumPerl > 0 && since > Math.max(declared.minimumPerl, scan.perl, OLDEST_PERL);
  if ((isCore && !isTooNew && !removed) || declared.covers(name, phase)) return undefined;
  const isHere = owners.fileOf(name) !== undefined;
  // A test that passed without the module did not need it, and a sub that no test calls may be an optional feature.
  if (!isHere && phase !== "runtime") return undefined;
  const isBackEnd = reach === "picked" || (reach === "unloaded" && !isHere);
  const level = isBackEnd || (lazy && (!isHere || isCore)) ? "notice" : undefined;
  const hint = howToDeclare(name, phase, audit);
  const details = { level, hint, module: name } as const;

  if (removed) {
    const message = `${name} left the core in Perl ${perlRelease(stableFrom(removed))}, and is not declared.`;
    return finding("core-removed", message, details);
  }
  if (isCore) {
    const message = `${name} is core only since Perl ${perlRelease(stableFrom(since))}, and the distribution allows ${perlRelease(declared.minimumPerl)}.`;
    const advice = ONLY_IN_PERL.test(name)
      ? howToRaisePerl(stableFrom(since), audit)
      : `${hint} Or raise the minimum Perl.`;
    return finding("core-too-new", message, { level, hint: advice });
  }
  const other = declared.anyOf(name);
  if (other) {
    const message = `${name} is needed in the ${phase} phase, but is declared only for the ${other.phase} phase.`;
    return finding("prereq-phase", message, details);
  }
  if (isBackEnd) return finding("optional-prereq", name, { module: name, hint });
  const why = isHere ? " It works on this machine only because it happens to be installed." : "";
  return finding("undeclared-prereq", `${name} is loaded here but not declared.${why}`, details);
}

function judgeProgram({ name, phase }: Need, audit: Audit): Finding | undefined {
  const { code, owners, declared, env, platform } = audit;
  if (phase !== "test" || code.installed.commands.has(name)) return undefined;
  const files = owners.companions(which(name, env, platform));
  if (!files || declared.coversFiles(files)) return undefined;
  const owner = mainModuleIn(files);
  const message = `This test runs ${name}, which comes with ${owner ?? "a distribution"} and is not declared.`;
  return finding("undeclared-script", message, { hint: owner && howToDeclare(owner, "test", audit) });
}

function judgeDot({ kind, name, scan }: Need, { code, owners }: Audit): Finding | undefined {
  const file = kind === "module" ? fileOfModule(name) : name;
  const isAtRoot = code.isOnlyAtRoot(file) || (kind === "file" && file.startsWith("blib/"));
  if (scan.extendsInc || !isAtRoot || (owners.fileOf(name) && !name.startsWith("inc::"))) return undefined;
  // CPAN clients still put '.' in @INC for the many releases that start this way.
  const level = name.startsWith("inc::Module::Install") ? "notice" : undefined;
  return finding("dot-in-inc", `${file} is found only when '.' is in @INC.`, { level });
}
