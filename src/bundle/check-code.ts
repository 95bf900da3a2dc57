// Checks that the code of an unpacked bundle compiles, and that it has every module that it loads.

import path from "node:path";
import type { BuildDir } from "../builders/builder.ts";
import { distinct, type Finding, isError, placeText } from "../findings/finding.ts";
import { fileOfModule } from "../perl/names.ts";
import { type Reading, readPerl } from "../perl/source/reading.ts";
import { findModule, isInCore, searchPath } from "../prereqs/library.ts";
import type { Requirement } from "../project/requirement.ts";
import { inParallel } from "../system/in-parallel.ts";
import { readSource } from "../system/text.ts";
import { withoutStart } from "./commands.ts";
import { BundleCompiler } from "./compile.ts";
import { PREREQS } from "./layout.ts";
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

/** A release may refuse to be loaded alone. Only a module that it lacks is the bundle's fault. */
async function checkPrereqs(compiler: BundleCompiler, bundled: Requirement[], commands: string[]): Promise<Finding[]> {
  const refused = await compiler.load(bundled.map(({ module }) => fileOfModule(module)));
  const lacking = bundled.flatMap(({ module, place }) =>
    compiler.explain(module, refused.get(fileOfModule(module)) ?? "", place).filter((item) => item.module),
  );
  // Many releases have a command for an optional feature.
  const stuck = await inParallel(commands, AT_ONCE, async (file) =>
    (await compiler.check(file)).map((item): Finding => {
      const message = item.module ? `${file}, which a prerequisite brings, needs ${item.module}.` : item.message;
      return { ...item, level: "notice", message };
    }),
  );
  return [...lacking, ...stuck.flat()];
}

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
  const readings = new Map(
    [...modules, ...scripts].map((file) => [file, readPerl(withoutStart(readSource(dir, file)))]),
  );
  const reach = reachOf(readings, [...scripts, ...modules.slice(0, 1)]);
  // lib/Shop/JSON.pm is not JSON, so outside its usual place a file must have the package.
  const isOwn = (module: string) =>
    own.includes(`lib/${fileOfModule(module)}`) ||
    own.some(
      (file) =>
        `/${file}`.endsWith(`/${fileOfModule(module)}`) && readPerl(readSource(dir, file)).packages.includes(module),
    );
  const isPrereq = (module: string) => findModule(module, [path.join(dir, PREREQS)]) !== undefined;
  const isOnMachine = ({ module = "" }: Finding) => findModule(module, searchPath(perl, env, platform)) !== undefined;
  /** A distribution may have back ends for modules that few users have. All of an application is there to be used. */
  function isNeeded(file: string, item: Finding): boolean {
    const how = reach.get(file) ?? "always";
    return how === "always" || (isApplication ? how !== "optional" : how === "unloaded" && isOnMachine(item));
  }

  const failed = [...(await compiler.load(modules.map((file) => file.slice("lib/".length)))).keys()];
  const compiled = await inParallel([...failed.map((file) => `lib/${file}`), ...scripts], AT_ONCE, async (file) =>
    (await compiler.check(file))
      // A module may rely on a folder, such as extlib/, that its command adds with `use lib`.
      .filter(({ module }) => !(module && modules.includes(file) && isOwn(module)))
      .map((item) => softened(item, isNeeded(file, item), advice.declared)),
  );
  const bundled = requirements.filter(({ module }) => isPrereq(module));
  const theirs = await checkPrereqs(
    compiler,
    bundled,
    commands.filter((file) => !scripts.includes(file)),
  );

  const isThere = (module: string) => isInCore(module, perl) || isPrereq(module) || isOwn(module);
  const later = missingAtRunTime(readings, isThere, advice).flatMap(({ file, item }) => {
    const { asksSystem, asksPerl } = readings.get(file) ?? {};
    if (!isOnMachine(item) && (asksSystem || asksPerl)) return []; // It may be for another system.
    return softened(item, isNeeded(file, item) && (isApplication || isOnMachine(item)), advice.declared);
  });
  const all = [...compiled.flat(), ...later, ...theirs];
  // Every file that loads a broken one has the same error, below its own first line.
  const causeOf = (item: Finding) => item.module ?? placeText(item) + item.message.replace(/.*\n/, "");
  return distinct([...all.filter(isError), ...all.filter((item) => !isError(item))], causeOf);
}
