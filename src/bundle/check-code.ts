// Checks that the code of an unpacked bundle compiles, and that it has every module that it loads.

import path from "node:path";
import type { BuildDir } from "../builders/builder.ts";
import { distinct, type Finding, isError, placeText } from "../findings/finding.ts";
import { fileOfModule } from "../perl/names.ts";
import { type Reading, readPerl } from "../perl/source/reading.ts";
import { findModule, searchPath } from "../prereqs/library.ts";
import type { Requirement } from "../project/requirement.ts";
import { inParallel } from "../system/in-parallel.ts";
import { isFile, readSource } from "../system/text.ts";
import { BundleCompiler } from "./compile.ts";
import { LIBRARIES, PREREQS } from "./layout.ts";
import { type MissingAdvice, missingAtRunTime, softened } from "./missing-modules.ts";

/** All paths are below the bundle's top. */
export interface BundleCode {
  own: string[];
  commands: string[];
  requirements: Requirement[];
  isApplication: boolean;
  /** How surely each module is loaded, as `LoadGraph` tells it. */
  reachOf(readings: Map<string, Reading>, roots: string[]): Map<string, string>;
}

const AT_ONCE = 4;
const depth = (file: string) => file.split("/").length;

/** `tools.dir` is the unpacked bundle, and `tools.env` has all that the build machine offers. */
export async function checkCode(
  tools: BuildDir,
  { own, commands, requirements, isApplication, reachOf }: BundleCode,
  advice: MissingAdvice,
  signal: AbortSignal,
): Promise<Finding[]> {
  const { dir, perl, env, platform } = tools;
  const compiler = new BundleCompiler(tools, signal, advice);
  const modules = own.filter((file) => /^lib\/(?!auto\/).*\.pm$/.test(file)).sort((a, b) => depth(a) - depth(b));
  const scripts = own.filter((file) => commands.includes(file) || /^((bin|scripts?)\/)?[^/]+\.psgi$/.test(file));
  // The lines of a command are counted as they were before its start was added.
  const textOf = (file: string) =>
    readSource(dir, file).replace(/^.*\nBEGIN .*DistBuild::Start.*\n#line (\d)\n/, (_, line) => "\n".repeat(line - 1));
  const readings = new Map([...modules, ...scripts].map((file) => [file, readPerl(textOf(file))]));
  const reach = reachOf(readings, [...scripts, ...modules.slice(0, 1)]);
  const isOnMachine = ({ module = "" }: Finding) => findModule(module, searchPath(perl, env, platform)) !== undefined;
  /** A distribution may have back ends for modules that few users have. All of an application is there to be used. */
  function isNeeded(file: string, item: Finding): boolean {
    const how = reach.get(file) ?? "always";
    return how === "always" || (isApplication ? how !== "optional" : how === "unloaded" && isOnMachine(item));
  }

  const judged: Finding[] = [];
  async function check(file: string): Promise<Finding[]> {
    const found = await compiler.check(file);
    if (!own.includes(file))
      return found.map((item) => ({
        ...item,
        level: "notice",
        message: `${file}, a command of a prerequisite, cannot start. ${item.message.replace(" here,", " there,")}`,
      }));
    return found.map((item) => softened(item, isNeeded(file, item), advice.declared));
  }
  const failed = await compiler.load(modules.map((file) => file.slice("lib/".length)));
  const doubtful = [...new Set([...[...failed.keys()].map((file) => `lib/${file}`), ...scripts, ...commands])];
  judged.push(...(await inParallel(doubtful, AT_ONCE, check)).flat());

  // A release may refuse to be loaded alone. Only a module that it lacks is the bundle's fault.
  const bundled = requirements.filter(({ module }) => isFile(path.join(dir, PREREQS, fileOfModule(module))));
  const refused = await compiler.load(bundled.map(({ module }) => fileOfModule(module)));
  for (const { module, place } of bundled) {
    const found = compiler.explain(module, refused.get(fileOfModule(module)) ?? "", place);
    judged.push(...found.filter(({ code }) => code === "bundle-missing-module"));
  }

  const folders = [...LIBRARIES.map((name) => path.join(dir, name)), perl.config.archlibexp, perl.config.privlibexp];
  const isThere = (file: string) =>
    folders.some((folder = "") => isFile(path.join(folder, file))) ||
    own.some((name) => `/${name}`.endsWith(`/${file}`));
  for (const { file, item } of missingAtRunTime(readings, isThere, advice)) {
    const { asksSystem, asksPerl } = readings.get(file) ?? {};
    if (!isOnMachine(item) && (asksSystem || asksPerl)) continue; // It may be for another system.
    judged.push(softened(item, isNeeded(file, item) && (isApplication || isOnMachine(item)), advice.declared));
  }
  const errorsFirst = [...judged.filter(isError), ...judged.filter((item) => !isError(item))];
  return distinct(errorsFirst, (item) => item.module ?? placeText(item) + item.message.replace(/.*\n/, ""));
}
