// Words the findings for test files that fail under a condition, with a command that shows each failure.

import { quote } from "shlex";
import type { BuilderName } from "../builders/builder.ts";
import type { SourceMap } from "../diagnose/source-map.ts";
import { CODES } from "../findings/codes.ts";
import { type Finding, finding, groupBy, placeText } from "../findings/finding.ts";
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
  /** As the user knows it: for a generated distribution, the authoring tool. */
  builderName: BuilderName;
  /** What to write, and where, to declare a module. */
  howToDeclare(module: string): string;
}

/** An authoring tool leaves no blib/ in the checkout. These build the distribution, and run a command in that folder. */
const RUNS_IN_BUILD: Record<BuilderName, string> = { dzil: "dzil run", minilla: "minil run" };

/** One word of a command: for PowerShell on Windows, and for sh elsewhere. */
const wordFor = ({ windows }: Platform, text: string) =>
  windows && /[^\w./-]/.test(text) ? `'${text.replaceAll("'", "''")}'` : quote(text);

export function commandToSee({ name, blame }: BlamedTest, builderName: BuilderName, platform: Platform): string {
  const file = wordFor(platform, name);
  const command = blame.show(`prove -b ${file}`, file);
  const tool = RUNS_IN_BUILD[builderName];
  // minil would take a plain -c for its own --color.
  const shell = platform.windows ? "powershell -Command" : "sh -ec";
  const whole = tool ? `${tool} ${shell} ${wordFor(platform, command)}` : command;
  return platform.windows ? `${whole} # in PowerShell` : whole;
}

/** Equal for two failures with one cause: the same file that cannot be loaded, or the same line. */
export const causeOf = (name: string, failure: Finding | undefined): string =>
  /Can't locate (\S+) in @INC/.exec(failure?.message ?? "")?.[1] ?? (failure?.file ? placeText(failure) : name);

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
    const hint = `${advice}\nTo see it: ${commandToSee(blamed, wording.builderName, platform)}`;
    const { file, line } = (failure?.file ? failure : sources.locate(name)) ?? {};
    return finding(code, message, { file, line, level, module, hint });
  });
}
