// Words the advice for a missing declaration, in this project's own syntax.

import path from "node:path";
import { isGeneratedScript } from "../project/generated-script.ts";
import { isFile, readSource } from "../system/text.ts";
import type { Shipment } from "./check.ts";
import type { Phase } from "./shipped-code.ts";

/** What to write, and in which file, to declare a module in this distribution. */
export function howToDeclare(
  module: string,
  phase: Phase,
  { checkout, builderName, dist: { builder } }: Shipment,
): string {
  const script = readSource(checkout.dir, builder.script?.file ?? "");
  const key = phase === "runtime" ? "requires" : `${phase}_requires`;
  const isWritten =
    builderName === "dzil" ||
    builderName === "minilla" ||
    isGeneratedScript(script) ||
    /cpanfile|Module::Build::Tiny/i.test(script);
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
