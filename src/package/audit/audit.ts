import path from "node:path";
import { distinct, type Finding, finding } from "../../diagnose/finding.ts";
import { SourceMap } from "../../diagnose/source-map.ts";
import type { Job } from "../../job.ts";
import { ask } from "../../perl/helper.ts";
import { fileOfModule, perlNumber, perlRelease } from "../../perl/names.ts";
import { findModule, installedIn, searchPath } from "../../prereqs/library.ts";
import { which } from "../../process/which.ts";
import type { Project } from "../../project/project.ts";
import type { TestRun } from "../../testing/run.ts";
import { isFile, readSource } from "../../text.ts";
import type { Package } from "../pack.ts";
import { Declared } from "./declared.ts";
import { Owners } from "./owners.ts";
import { type Need, type Phase, ShippedCode } from "./shipped.ts";

/** The oldest Perl that the toolchain supports. What came before it counts as always there. */
const OLDEST_PERL = 5.008001;
/** In every Perl since, or supplied by every CPAN client. Most files load nothing else, and then need no Perl launch. */
const ALWAYS =
  /^(strict|warnings|utf8|vars|lib|base|constant|overload|Carp|Config|Exporter|XSLoader|DynaLoader|Test::More|ExtUtils::MakeMaker)$/;

/** Pragmas and modules that CPAN does not have apart from Perl. */
const ONLY_IN_PERL =
  /^(feature|mro|overloading|builtin|deprecate|source::encoding|Hash::Util::FieldHash|Tie::Hash::NamedCapture)$/;

/** Finds, by reading the shipped code, what it loads that a stranger's machine may lack. Tests see nothing of it. */
export async function auditDependencies(
  job: Job,
  project: Project,
  made: Package,
  tests: TestRun | undefined,
): Promise<Finding[]> {
  const { perl, env, platform } = job;
  const code = new ShippedCode(project, made);
  const owners = new Owners(searchPath(perl, env, platform));
  const declared = new Declared(project, made, owners, installedIn(job.supply.prefix.path, perl, platform));
  const needs = code.needs(tests);

  const coreFolders = [perl.config.privlibexp ?? "", perl.config.archlibexp ?? ""];
  const open = needs.filter((need) => {
    const { kind, name, phase } = need;
    if (kind !== "module" || ALWAYS.test(name) || code.provides(need) || declared.names(name, phase)) return false;
    return phase !== "configure" || !/^(inc::)?Module::(Build|Install)\b/.test(name);
  });
  const names = [...new Set(open.map(({ name }) => name))].filter(
    (name) => declared.minimumPerl > 0 || !findModule(name, coreFolders),
  );
  const answers = names.length
    ? await ask(
        job,
        "core",
        names.map((name) => [name]),
      )
    : [];
  const history = new Map(names.map((name, index) => [name, answers[index] ?? []]));

  function judgeModule(need: Need): Finding | undefined {
    const { name, phase, lazy, scan } = need;
    const [isCore = "1", first, removed] = history.get(name) ?? [];
    const minimum = Math.max(declared.minimumPerl, scan.perl, OLDEST_PERL);
    const isTooNew = first && declared.minimumPerl > 0 && perlNumber(first) > minimum;
    if ((isCore === "1" && !isTooNew && !removed) || declared.covers(name, phase)) return undefined;
    const isHere = owners.fileOf(name) !== undefined;
    // A test that passed without the module did not need it, and a sub that no test calls may be an optional feature.
    if (!isHere && phase !== "runtime") return undefined;
    const details = {
      hint: howToDeclare(name, phase, job, project),
      level: lazy && (!isHere || isCore === "1") ? ("notice" as const) : undefined,
    };
    const other = declared.anyOf(name);
    if (removed)
      return finding(
        "core-removed",
        `${name} left the core in Perl ${perlRelease(perlNumber(removed))}, and is not declared.`,
        details,
      );
    if (isCore === "1") {
      const message = `${name} is core only since Perl ${perlRelease(perlNumber(first ?? ""))}, and the distribution allows ${perlRelease(declared.minimumPerl)}.`;
      return finding("core-too-new", message, {
        ...details,
        hint: ONLY_IN_PERL.test(name) ? "Raise the minimum Perl." : `${details.hint} Or raise the minimum Perl.`,
      });
    }
    if (other)
      return finding(
        "prereq-phase",
        `${name} is needed in the ${phase} phase, but is declared only for the ${other.phase} phase.`,
        details,
      );
    const why = isHere ? " It works on this machine only because it happens to be installed." : "";
    return finding("undeclared-prereq", `${name} is loaded here but not declared.${why}`, details);
  }

  function judgeOther({ kind, name, phase, scan }: Need): Finding | undefined {
    if (kind === "program") {
      const files =
        phase === "test" && !code.scripts.has(name) ? owners.companions(which(name, env, platform)) : undefined;
      if (!files || declared.coversFiles(files)) return undefined;
      const [module] = files
        .flatMap((file) => /perl5?[\\/](?:[\d.]+[\\/]|[^\\/]*-[^\\/]*[\\/])*([A-Za-z].*)\.pm$/.exec(file)?.[1] ?? [])
        .sort((a, b) => a.length - b.length);
      const owner = module?.replace(/[\\/]/g, "::");
      const message = `This test runs ${name}, which comes with ${owner ?? "a distribution"} and is not declared.`;
      return finding("undeclared-script", message, { hint: owner && howToDeclare(owner, "test", job, project) });
    }
    const file = kind === "module" ? fileOfModule(name) : name;
    if (scan.extendsInc || !code.isOnlyAtRoot(file) || (owners.fileOf(name) && !name.startsWith("inc::")))
      return undefined;
    // CPAN clients still put '.' in @INC for the many releases that start this way.
    return finding("dot-in-inc", `${file} is found only when '.' is in @INC.`, {
      level: name.startsWith("inc::Module::Install") ? "notice" : undefined,
    });
  }

  const sources = new SourceMap(job.checkout, made.folder, platform);
  const unsettled = new Set(open);
  const subjects = new Map<Finding, string>();
  for (const need of needs) {
    const item = unsettled.has(need) ? judgeModule(need) : judgeOther(need);
    const place = item && sources.locate(need.file, need.line);
    if (item && place)
      subjects.set(
        { ...item, ...place },
        `${item.code} ${item.level} ${need.name} ${item.code === "dot-in-inc" ? need.file : ""}`,
      );
  }
  return distinct([...subjects.keys()], (item) => subjects.get(item) ?? "");
}

function howToDeclare(module: string, phase: Phase, { checkout, builderName }: Job, { builder }: Project): string {
  const script = readSource(checkout.dir, builder.script?.file ?? "");
  const key = phase === "runtime" ? "requires" : `${phase}_requires`;
  const isWritten =
    builderName === "dzil" || builderName === "minilla" || /cpanfile|generated|Module::Build::Tiny/i.test(script);
  const has = (file: string) => isFile(path.join(checkout.dir, file));
  if (has("dist.ini") && isWritten && !/cpanfile/i.test(readSource(checkout.dir, "dist.ini"))) {
    return `Add "${module} = 0" under [Prereqs / ${phase.replace(/^./, (letter) => letter.toUpperCase())}Requires] in dist.ini.`;
  }
  if (has("cpanfile") && isWritten) return `Add "${key} '${module}';" to cpanfile.`;
  if (script.includes("Module::Build::Tiny")) return `Add it to the ${phase} prerequisites in META.json.`;
  if (script.includes("Module::Install")) return `Add "${key} '${module}';" to Makefile.PL.`;
  if (builder.name !== "makemaker") return `Add '${module}' => 0 to ${key} in Build.PL.`;
  return `Add '${module}' => 0 to ${phase === "runtime" ? "PREREQ_PM" : key.toUpperCase()} in Makefile.PL.`;
}
