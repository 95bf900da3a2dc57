// Words the findings for test files that fail under a condition, with a command that shows each failure.

import { quote } from "shlex";
import type { SourceMap } from "../diagnose/source-map.ts";
import { CODES } from "../findings/codes.ts";
import { type Finding, finding, groupBy, placeText } from "../findings/finding.ts";
import type { Edit } from "../findings/fix.ts";
import { isInTests } from "../project/folders.ts";
import type { Platform } from "../system/platform.ts";
import { listSome } from "../system/text.ts";
import type { Blame } from "./conditions/condition.ts";

/** A test file, the condition that it fails under, and how it fails. */
export interface BlamedTest {
  name: string;
  blame: Blame;
  failure?: Finding;
  /** Files with the same cause share one finding. */
  cause: string;
}

export interface Wording {
  /** What a command in the checkout lacks without `dist-build exec`: nothing, the prerequisites, or the build as well. */
  lacks?: "prerequisites" | "build";
  /** What to write, and where, to declare a module. */
  howToDeclare(module: string): string;
}

/** One word of a command: for PowerShell on Windows, and for sh elsewhere. */
const wordFor = ({ windows }: Platform, text: string) =>
  windows && /[^\w./-]/.test(text) ? `'${text.replaceAll("'", "''")}'` : quote(text);

/** `exec` puts the build in PERL5LIB, so the command needs no flag for blib/. */
const withoutBlib = (command: string) =>
  command.replace(" -Mblib ", " ").replace("prove -b ", "prove ").replace("prove -br ", "prove -r ");

/** `command` as the words that `exec` takes. sh expands them before `exec` has set its variables. */
function wordsToExec(command: string, platform: Platform): string {
  if (platform.windows) return `powershell -Command ${wordFor(platform, command)}`;
  if (command.startsWith("(")) return `sh -c ${quote(command.slice(1, -1))}`;
  return /^\w+=/.test(command) ? `env ${command}` : command;
}

export function commandToSee({ name, blame }: BlamedTest, lacks: Wording["lacks"], platform: Platform): string {
  const file = wordFor(platform, name);
  const flags = [...(lacks === "build" ? ["--in-build"] : []), ...(blame.execFlags ?? [])];
  const isInExec = lacks !== undefined || flags.length > 0;
  const command = blame.show(`prove -b ${file}`, file, isInExec);
  // PowerShell takes a bare -- for itself.
  const exec = ["dist-build exec", ...flags, platform.windows ? "'--'" : "--"].join(" ");
  const whole = isInExec ? `${exec} ${wordsToExec(withoutBlib(command), platform)}` : command;
  return platform.windows ? `${whole} # in PowerShell` : whole;
}

/** Equal for two failures with one cause: the same file that cannot be loaded, or the same line. */
export const causeOf = (name: string, failure: Finding | undefined): string =>
  /Can't locate (\S+) in @INC/.exec(failure?.message ?? "")?.[1] ?? (failure?.file ? placeText(failure) : name);

/** `tests` are all the files that met the cause. A module that the library loads may be for run time or optional. */
function editsFor({ blame: { code, module }, failure }: BlamedTest, tests: string[]): Edit[] | undefined {
  const place = failure?.file ?? "";
  const loaded = /Can't locate (\S+) in @INC/.exec(failure?.message ?? "")?.[1];
  if (code === "needs-dot-in-inc" && loaded) return tests.map((file) => ({ kind: "use-lib", file, loaded }));
  if (code === "runs-perl-from-path")
    return [...new Set([...tests, ...(isInTests(place) ? [place] : [])])].map((file) => ({ kind: "own-perl", file }));
  return code === "needs-undeclared-module" && module && isInTests(place)
    ? [{ kind: "declare", module, phase: "test" }]
    : undefined;
}

/** One finding for each cause. It is on the first file that met the cause, and names the others. */
export function conditionFindings(all: BlamedTest[], sources: SourceMap, wording: Wording, platform: Platform) {
  const groups = groupBy(all, ({ blame, cause }) => `${blame.code} ${blame.module ?? cause}`);
  return [...groups.values()].map(([blamed, ...rest]) => {
    const { name, failure } = blamed;
    const { code, level, when, module } = blamed.blame;
    const others = rest.map((other) => other.name);
    const also = others.length > 0 && `The same condition also fails ${listSome(others, 20)}.`;
    const message = [`${name} passes here, but fails when ${when}.`, failure?.message, also].filter(Boolean).join("\n");
    const advice = module && code === "needs-undeclared-module" ? wording.howToDeclare(module) : CODES[code].hint;
    const hint = `${advice}\nTo see it: ${commandToSee(blamed, wording.lacks, platform)}`;
    const { file, line } = (failure?.file ? failure : sources.locate(name)) ?? {};
    return finding(code, message, { file, line, level, module, hint, edits: editsFor(blamed, [name, ...others]) });
  });
}
