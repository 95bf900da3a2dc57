// Check: modules and programs that the shipped code needs and nothing declares.

import { type Finding, finding, groupBy } from "../findings/finding.ts";
import type { Declaration } from "../findings/fix.ts";
import type { CoreHistory } from "../perl/core-modules.ts";
import { fileOfModule, OLDEST_PERL, perlRelease, stableFrom } from "../perl/names.ts";
import { findModule } from "../prereqs/library.ts";
import { mainModuleIn } from "../prereqs/owners.ts";
import { usesModuleInstall } from "../project/generated-script.ts";
import { listSome } from "../system/text.ts";
import { which } from "../system/which.ts";
import type { Uses } from "./shared/check.ts";
import { raisingPerl } from "./shared/how-to-declare.ts";
import type { Need } from "./shared/shipped-code.ts";

type UndeclaredLoadsFacts = Uses<
  "access" | "code" | "declared" | "owners" | "core" | "advice" | "sources" | "isIgnored"
>;

/** In every Perl that the toolchain supports. Most files load nothing else, and then need no Perl launch. */
const ALWAYS = new Set([
  ...["strict", "warnings", "utf8", "vars", "lib", "base", "constant", "overload"],
  ...["Carp", "Config", "Exporter", "XSLoader", "DynaLoader", "Test::More", "ExtUtils::MakeMaker"],
]);
/** Pragmas and modules that CPAN does not have apart from Perl. */
const ONLY_IN_PERL =
  /^(feature|mro|overloading|builtin|deprecate|source::encoding|Hash::Util::FieldHash|Tie::Hash::NamedCapture)$/;

/** Finds, by reading the shipped code, what it loads that a user's machine may lack. */
export async function undeclaredLoads(facts: UndeclaredLoadsFacts): Promise<Finding[]> {
  const { code, core, owners, sources } = facts;
  const { needs } = code;
  const doubtful = new Set(needs.filter((need) => isDoubtful(need, facts)));
  const names = [...new Set([...doubtful].map(({ name }) => name))];
  const histories = new Map(await Promise.all(names.map(async (name) => [name, await core.history(name)] as const)));

  const found = needs.flatMap((need) => {
    const history = doubtful.has(need) ? histories.get(need.name) : undefined;
    const judge = need.kind === "program" ? judgeProgram : judgeDot;
    const item = history ? judgeModule(need, history, facts) : judge(need, facts);
    const place = item && sources.locate(need.file, need.line);
    return place ? { name: need.name, item: { ...item, ...place } } : [];
  });
  // All the loads of one module, or of one helper file, have one cause. One declaration also brings a whole distribution.
  const causeOf = ({ name, item }: { name: string; item: Finding }) =>
    (item.code === "undeclared-prereq" && owners.companions(owners.fileOf(name))) || `${item.code} ${name}`;
  const byCause = [...groupBy(found, causeOf).values()];
  const groups = byCause.flatMap((group) => [...groupBy(group, ({ item }) => facts.isIgnored(item)).values()]);
  const findings = groups.map((group) => {
    const { item } = group.find((each) => each.item.level === "warning") ?? group[0];
    const files = [...new Set(group.flatMap((each) => each.item.file ?? []))];
    if (item.code !== "dot-in-inc" || files.length === 1) return item;
    return { ...item, seenIn: files, edits: group.flatMap((each) => each.item.edits ?? []) };
  });
  return withBackEndsGrouped(findings.filter((item) => item.code !== "optional-prereq" || !facts.isIgnored(item)));
}

/** One notice for each back end, for the modules that no other finding names. */
function withBackEndsGrouped(findings: Finding[]): Finding[] {
  const certain = findings.filter(({ code }) => code !== "optional-prereq");
  const named = new Set(certain.map(({ module }) => module));
  const optional = findings.filter(({ code, module }) => code === "optional-prereq" && !named.has(module));
  const notices = [...groupBy(optional, ({ file }) => file).values()].map((group) => {
    const modules = listSome(group.flatMap(({ module }) => module ?? []));
    const message = `This module needs ${modules}, which nothing declares. No shipped code names the module, so it may be optional.`;
    return { ...group[0], message, hint: `If it is, recommend or suggest what it needs. If not: ${group[0].hint}` };
  });
  return [...certain, ...notices];
}

/** A module that is not plainly shipped, declared or core. */
function isDoubtful(need: Need, { access, code, declared }: UndeclaredLoadsFacts): boolean {
  const { kind, name, phase } = need;
  if (kind !== "module" || ALWAYS.has(name) || code.provides(need) || declared.names(name, phase)) return false;
  if (phase === "configure" && /^(inc::)?Module::(Build|Install)\b/.test(name)) return false;
  const { privlibexp = "", archlibexp = "" } = access.perl.config;
  return declared.minimumPerl > 0 || !findModule(name, [privlibexp, archlibexp]);
}

function judgeModule(
  need: Need,
  { isCore, since, removed }: CoreHistory,
  facts: UndeclaredLoadsFacts,
): Finding | undefined {
  const { name, phase, lazy, scan, reach } = need;
  const { owners, declared } = facts;
  const isTooNew = declared.minimumPerl > 0 && since > Math.max(declared.minimumPerl, scan.perl, OLDEST_PERL);
  if ((isCore && !isTooNew && !removed) || declared.covers(name, phase)) return undefined;
  const isHere = owners.fileOf(name) !== undefined;
  // A test that passed without the module did not need it, and a sub that no test calls may be an optional feature.
  if (!isHere && phase !== "runtime") return undefined;
  const isBackEnd = reach === "picked" || (reach === "unloaded" && !isHere);
  const level = isBackEnd || (lazy && (!isHere || isCore)) ? "notice" : undefined;
  const hint = facts.advice.declare(name, phase);
  // A module that may be optional is the author's choice, and one that is nowhere to be seen may be misspelt.
  const isCertain = !level && (isHere || Boolean(removed) || declared.anyOf(name) !== undefined);
  const version = need.version ?? /^(?:>= *)?(v?[\d._]*[1-9][\d._]*)$/.exec(declared.anyOf(name)?.range ?? "")?.[1];
  const declaration: Declaration = { kind: "declare", module: name, phase, version };
  const details = { level, hint, module: name, edits: isCertain ? [declaration] : undefined } as const;

  if (removed) {
    const message = `${name} left the core in Perl ${perlRelease(stableFrom(removed))}, and is not declared.`;
    return finding("core-removed", message, details);
  }
  if (isCore) {
    const message = `${name} is core only since Perl ${perlRelease(stableFrom(since))}, and the distribution allows ${perlRelease(declared.minimumPerl)}.`;
    const raise = facts.advice.raisePerl(stableFrom(since));
    const edits = ONLY_IN_PERL.test(name)
      ? phase !== "test" && raisingPerl(stableFrom(since))
      : [{ ...declaration, coreSince: version ? undefined : since }];
    return finding("core-too-new", message, {
      level,
      edits: (isCertain && edits) || undefined,
      hint: ONLY_IN_PERL.test(name) ? raise : `${hint} Or raise the minimum Perl.`,
    });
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

function judgeProgram({ name, phase }: Need, facts: UndeclaredLoadsFacts): Finding | undefined {
  const { code, owners, declared, access } = facts;
  if (phase !== "test" || code.installed.commands.has(name)) return undefined;
  const files = owners.companions(which(name, access.env, access.platform));
  if (!files || declared.coversFiles(files)) return undefined;
  const owner = mainModuleIn(files);
  const message = `This test runs ${name}, which comes with ${owner ?? "a distribution"} and is not declared.`;
  const edits: Declaration[] | undefined = owner ? [{ kind: "declare", module: owner, phase }] : undefined;
  return finding("undeclared-script", message, { hint: owner && facts.advice.declare(owner, phase), edits });
}

function judgeDot(need: Need, { code, owners, sources }: UndeclaredLoadsFacts): Finding | undefined {
  const { kind, name, scan } = need;
  const file = kind === "module" ? fileOfModule(name) : name;
  const isAtRoot = code.isOnlyAtRoot(file) || (kind === "file" && file.startsWith("blib/"));
  if (scan.extendsInc || !isAtRoot || (owners.fileOf(name) && !name.startsWith("inc::"))) return undefined;
  // CPAN clients still put '.' in @INC for the many releases that start this way.
  const level = usesModuleInstall(name) ? "notice" : undefined;
  const edits = [{ kind: "use-lib", file: sources.locate(need.file)?.file ?? need.file, loaded: file } as const];
  return finding("dot-in-inc", `${file} is found only when '.' is in @INC.`, { level, edits });
}
