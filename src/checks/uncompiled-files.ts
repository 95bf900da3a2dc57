// Check: an installed module or script that does not compile, and that no test has loaded.

import path from "node:path";
import { fatalError } from "../diagnose/perl-errors.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import { distinct, type Finding, finding, placeText } from "../findings/finding.ts";
import { fileOfModule, moduleOfFile, perlNumber } from "../perl/names.ts";
import { isModuleName } from "../system/cpan-syntax.ts";
import { shorten } from "../system/text.ts";
import type { Audit } from "./check.ts";
import { Compiler } from "./compiler.ts";

const { basename } = path.posix;

/** What a path may call each system, by `$^O`. */
// biome-ignore format: a table
const SYSTEMS: Record<string, string> = {
  MSWin32: "(MS)?Win(32|64|dows|NT)?", darwin: "Darwin|Mac(OSX?)?|OSX", linux: "Linux", cygwin: "Cygwin", VMS: "VMS",
  os2: "OS2", freebsd: "(Free|Open|Net)?BSD", solaris: "Solaris|SunOS", aix: "AIX", hpux: "HPUX", dos: "DOS", android: "Android",
};
/** Skeletons for other people's modules, which a generator installs among its own. */
const TEMPLATE = /(^|\/)(auto|templates?|skel(eton)?s?|resources)\//;

const ABSENT = /^Can't locate (\S+\.pm) in @INC/m;
const UNTRUE = /^(\S+\.pm) did not return a true value/;
/** A `use` fails for reasons of the machine, or on purpose. These reasons are the file's own. */
const BAD_USE =
  /is not exported by|^Unknown warnings category|^Feature .* is not supported|^BEGIN not safe after errors/m;

/** Whether the file may be meant not to compile here. */
function isExcused(file: string, { code, perl, owners }: Audit, conditional: Set<string>): boolean {
  const others = Object.entries(SYSTEMS).flatMap(([system, names]) => (system === perl.config.osname ? [] : names));
  if (TEMPLATE.test(file) || conditional.has(file)) return true;
  if (file !== code.main && new RegExp(`(^|[/_-])(${others.join("|")})([/_.-]|$)`, "i").test(file)) return true;
  const { syntax, loads, tried } = code.read(file);
  if (syntax.some(({ since }) => since > perlNumber(`v${perl.version}`))) return true;
  // Without a module that it only tries to load, the names that this would export are unknown to Perl.
  const maybe = [...tried, ...loads.flatMap(({ name, imports = [] }) => (name === "if" ? imports : []))];
  const isAbsent = (name: string) => !owners.fileOf(name) && !code.installed.built.has(fileOfModule(name));
  return maybe.some((name) => /^[A-Z]/.test(name) && isModuleName(name) && isAbsent(name));
}

/** A module below the distribution's own name that nothing provides is a slip, where any other may be optional. */
function lacksOwnModule(error: string, file: string, { dist, declared, code }: Audit): boolean {
  const module = moduleOfFile(ABSENT.exec(error)?.[1] ?? "");
  const isSure = code.files.some((each) => each.file === file && each.reach !== "picked");
  return module.startsWith(`${dist.name.replaceAll("-", "::")}::`) && isSure && !declared.names(module, "test");
}

/** The installed modules, by their path in blib/, and the scripts, that have yet to be seen compiling. */
function untried(audit: Audit): { modules: Map<string, string>; scripts: string[] } {
  const { code, tests } = audit;
  const { graph, installed } = code;
  const loaded = graph.closure(tests?.ok ? code.tests : [], ({ optional, lazy }) => !optional && !lazy);
  const everything = [...installed.modules.values(), ...code.scripts].map((file) => code.read(file));
  const bySystem = everything
    .filter(({ asksSystem }) => asksSystem)
    .flatMap(({ loads }) => loads.filter(({ optional }) => optional));
  const conditional = new Set(bySystem.flatMap(({ name }) => installed.modules.get(fileOfModule(name)) ?? []));
  const isDue = (file: string) => !loaded.has(file) && !isExcused(file, audit, conditional);
  const isModule = (built: string, file: string) =>
    isModuleName(moduleOfFile(built)) && code.read(file).packages.length > 0;
  return {
    modules: new Map([...installed.modules].filter(([built, file]) => isModule(built, file) && isDue(file))),
    scripts: code.scripts.filter(isDue),
  };
}

export async function uncompiledFiles(audit: Audit): Promise<Finding[]> {
  const { code, checkout, platform } = audit;
  const { modules, scripts } = untried(audit);
  if (modules.size + scripts.length === 0) return [];
  const compiler = new Compiler(audit, code.installed.blib);
  const sources = new SourceMap(checkout, compiler.dir, platform);

  function report(file: string, output: string): Finding[] {
    const error = fatalError(output.split("\n"));
    const place = error?.mentions.map((mention) => sources.locate(mention.file, mention.line)).find(Boolean);
    if (!error || !place) return [];
    const text = error.message.replaceAll(compiler.dir + path.sep, "").replace(/\bblib[\\/]lib(?=[\\/])/g, "lib");
    return [finding("does-not-compile", `${file} does not compile:\n${shorten(text, 600)}`, place)];
  }

  async function confirm(file: string, built: string): Promise<Finding[]> {
    const output = await compiler.check(built);
    if (!output) return [];
    const isOwnFault = !/^BEGIN failed/m.test(output) || BAD_USE.test(output) || lacksOwnModule(output, file, audit);
    return isOwnFault ? report(file, output) : [];
  }

  async function checkModules(): Promise<Finding[]> {
    // A part that compiles only within its whole is not broken, so those that are surely loaded go first.
    const sure = new Set(code.files.flatMap(({ file, reach }) => (reach === "always" ? file : [])));
    const first = [...code.installed.modules]
      .filter(([, file]) => sure.has(file))
      .sort(([, a], [, b]) => Number(b === code.main) - Number(a === code.main));
    const errors = await compiler.load(
      modules.size ? [...new Set([...first.map(([built]) => built), ...modules.keys()])] : [],
    );
    const findings: Finding[] = [];
    for (const [built, error] of errors) {
      const file = modules.get(built);
      const untrue = code.installed.modules.get(UNTRUE.exec(error)?.[1] ?? "");
      if (untrue)
        findings.push(
          finding("does-not-compile", `${untrue} does not load: it does not return a true value.`, {
            ...audit.sources.locate(untrue),
            hint: "End it with `1;`.",
          }),
        );
      else if (file && lacksOwnModule(error, file, audit)) findings.push(...report(file, error));
      else if (file && !ABSENT.test(error))
        findings.push(...(await confirm(file, `blib/lib/${built}`)), ...(await confirm(file, `blib/arch/${built}`)));
    }
    return findings;
  }

  async function checkScripts(): Promise<Finding[]> {
    const findings: Finding[] = [];
    for (const file of scripts) findings.push(...(await confirm(file, `blib/script/${basename(file)}`)));
    return findings;
  }

  return distinct((await Promise.all([checkModules(), checkScripts()])).flat(), placeText);
}
