// Hashes what a configure script and a build depend on, besides the distribution's files.

import fs from "node:fs";
import path from "node:path";
import type { BuildDir } from "../builders/builder.ts";
import { fileOfModule } from "../perl/names.ts";
import { COMPUTED_VERSION, extendsBuild, leadsOut, namesOutside, selfContainedLoads } from "../perl/self-contained.ts";
import { statFile } from "../project/snapshot.ts";
import { splitList } from "../system/platform.ts";
import { readSource } from "../system/text.ts";
import { lastingVariables } from "../system/variables.ts";
import type { Buildable, BuildSettings } from "./configure-and-build.ts";
import { shortHash } from "./fingerprint.ts";
import { isBuildScript } from "./plan.ts";
import type { Product } from "./record.ts";

const COMPILER_VARIABLE = /^(CC|CXX|LD|(C|CXX|CPP|LD)FLAGS|CPATH|(C|CPLUS)_INCLUDE_PATH|LIBRARY_PATH|INCLUDE|LIB)$/;

const hashOf = (value: unknown) => shortHash(JSON.stringify(value));

/** Objects that were compiled under another of these are of no use. */
export const toolchainKey = ({ perl, env }: BuildDir): string =>
  hashOf([perl.path, perl.config, lastingVariables(env).filter(([name]) => COMPILER_VARIABLE.test(name))]);

export const environmentKey = ({ env }: BuildDir): string => hashOf(lastingVariables(env));

const hasOtherScripts = (script: string, sources: string[]) =>
  sources.some((file) => isBuildScript(file) && !/^(Makefile|Build)\.PL$/.test(file) && file !== script);

/** Whether the distribution's own code takes part in its build. */
export function isCustom(dir: string, script: string, sources: string[]): boolean {
  const text = readSource(dir, script);
  return !selfContainedLoads(text) || extendsBuild(text) || hasOtherScripts(script, sources);
}

/** Whether the distribution's build code names a library, or a path outside the folder. We cannot see those change. */
export const readsOutside = (dir: string, sources: string[]): boolean =>
  sources.some((file) => isBuildScript(file) && !file.startsWith("inc/Module/") && namesOutside(readSource(dir, file)));

/** The same for two runs of the script that must give the same. Undefined for a script that has to run every time. */
export function configureKey({ builder, buildDir }: Buildable, settings: BuildSettings, sources: string[]) {
  const { dir, env, perl, platform } = buildDir;
  const script = builder.script?.file ?? "";
  const text = readSource(dir, script);
  const loads = selfContainedLoads(text);
  if (!loads || settings.configureArgs.some(leadsOut) || hasOtherScripts(script, sources)) return undefined;
  const named = new Set(text.match(/[\w./:-]+/g)?.flatMap((word) => [word, `lib/${fileOfModule(word)}`]));
  const isComputed = (file: string) => file !== script && COMPUTED_VERSION.test(readSource(dir, file));
  if (sources.some((file) => named.has(file) && isComputed(file))) return undefined;

  const added = splitList(env.PERL5LIB, platform).flatMap((folder) => [path.join(folder, perl.archname), folder]);
  const installed = [...new Set(loads)].flatMap((module) =>
    [...added, ...perl.inc].map((folder) => path.join(folder, fileOfModule(module))),
  );
  const files = [...installed, perl.path, path.join(env.HOME ?? "", ".modulebuildrc"), env.MODULEBUILDRC ?? ""];
  return hashOf([
    builder.configure?.(buildDir, settings.configureArgs, settings.manPages).args,
    settings.manPages,
    dir,
    toolchainKey(buildDir),
    environmentKey(buildDir),
    files.map((file) => statFile(file)?.stamp),
    fs.existsSync(path.join(dir, ".git")),
  ]);
}

/** The hash of what configure decided. Lines are sorted, since a script may write a hash's keys in any order. */
export function configurationOf(dir: string, products: Map<string, Product>): string {
  const linesOf = (file: string) =>
    fs.readFileSync(path.join(dir, file), "latin1").replace(/,$/gm, "").split("\n").sort();
  const decisions = [...products].flatMap(([file, { kind, hash }]) => {
    if (kind === "configure-output") return `${file} ${hash}`;
    return kind === "settings" ? `${file} ${hashOf(linesOf(file))}` : [];
  });
  return hashOf(decisions.sort());
}
