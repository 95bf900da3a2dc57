// Chooses the installed files that should compile on this machine, and that no test has loaded.

import { fileOfModule, moduleOfFile, perlNumber } from "../../perl/names.ts";
import { isModuleName } from "../../system/cpan-syntax.ts";
import type { Uses } from "./check.ts";

type UntriedFacts = Uses<"code" | "tests" | "access" | "owners">;

/** What a path may call each system, by `$^O`. */
// biome-ignore format: a table
const SYSTEMS: Record<string, string> = {
  MSWin32: "(MS)?Win(32|64|dows|NT)?", darwin: "Darwin|Mac(OSX?)?|OSX", linux: "Linux", cygwin: "Cygwin", VMS: "VMS",
  os2: "OS2", freebsd: "(Free|Open|Net)?BSD", solaris: "Solaris|SunOS", aix: "AIX", hpux: "HPUX", dos: "DOS", android: "Android",
};
/** Skeletons for other people's modules, which a generator installs among its own. */
const TEMPLATE = /(^|\/)(auto|templates?|skel(eton)?s?|resources)\//;

/** Whether the file may be meant not to compile here. */
function mayNotCompileHere(file: string, { code, access, owners }: UntriedFacts, conditional: Set<string>): boolean {
  const { perl } = access;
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

/** The installed modules, by their path in blib/, and the scripts, that no test has compiled. */
export function untriedFiles(facts: UntriedFacts): { modules: Map<string, string>; scripts: string[] } {
  const { code, tests } = facts;
  const { graph, installed } = code;
  const loaded = graph.closure(tests?.ok ? code.tests : [], ({ optional, lazy }) => !optional && !lazy);
  const everything = [...installed.modules.values(), ...code.scripts].map((file) => code.read(file));
  const bySystem = everything
    .filter(({ asksSystem }) => asksSystem)
    .flatMap(({ loads }) => loads.filter(({ optional }) => optional));
  const conditional = new Set(bySystem.flatMap(({ name }) => installed.modules.get(fileOfModule(name)) ?? []));
  const needsCompiling = (file: string) => !loaded.has(file) && !mayNotCompileHere(file, facts, conditional);
  const isModule = (built: string, file: string) =>
    isModuleName(moduleOfFile(built)) && code.read(file).packages.length > 0;
  return {
    modules: new Map([...installed.modules].filter(([built, file]) => isModule(built, file) && needsCompiling(file))),
    scripts: code.scripts.filter(needsCompiling),
  };
}
