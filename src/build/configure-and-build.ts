// Configures and builds one folder: the checkout, or a copy.

import path from "node:path";
import type { BuildDir, Builder } from "../builders/builder.ts";
import { diagnoseCommand } from "../diagnose/failed-command.ts";
import { withKnownCause } from "../diagnose/known-causes.ts";
import type { SourceMap } from "../diagnose/source-map.ts";
import { compilerWarnings } from "../diagnose/warnings.ts";
import type { Finding } from "../findings/finding.ts";
import { finding, isError } from "../findings/finding.ts";
import { remove, stamp } from "../system/files.ts";
import type { Runner } from "../system/runner.ts";
import { lastWords } from "../system/text.ts";

/** A folder with its builder: the checkout, or a copy of it. */
export interface Buildable {
  builder: Builder;
  buildDir: BuildDir;
  sources: SourceMap;
}

/** The inputs that say how to configure and build. */
export interface BuildSettings {
  configureArgs: string[];
  manPages: boolean;
  jobs: number;
}

/**
 * Runs the configure script once. It has passed, with no findings, only if it wrote its build file.
 * `isAuthors` tells the files that must not be removed.
 */
export async function configureOnce(
  { builder, buildDir, sources }: Buildable,
  settings: BuildSettings,
  runner: Runner,
  isAuthors: (file: string) => boolean = () => false,
) {
  const { script, configure } = builder;
  if (!script || !configure) return { output: [], findings: [] };
  for (const file of ["MYMETA.json", "MYMETA.yml"]) if (!isAuthors(file)) remove(path.join(buildDir.dir, file));
  const product = path.join(buildDir.dir, script.product);
  const stale = stamp(product);
  const outcome = await runner.run(configure(buildDir, settings.configureArgs, settings.manPages));
  const output = outcome.lines();
  const unsupported = !outcome.timedOut && output.some((line) => /OS unsupported|No support for OS/i.test(line));
  if (outcome.ok && stamp(product) && stamp(product) !== stale) return { output, findings: [] };
  if (!outcome.ok && !unsupported)
    return { output, findings: diagnoseCommand(outcome, sources, "configure-failed", script.file) };

  const words = lastWords(output);
  const message = `${script.file} ${outcome.ending} and wrote no ${script.product}.${words && ` It said:\n${words}`}`;
  const place =
    sources.findText(/os_unsupported|OS unsupported/, [script.file]) ??
    sources.whereSaid(words, script.file) ??
    sources.locate(script.file);
  return { output, findings: [withKnownCause(finding("configure-declined", message, place), sources)] };
}

/** Builds, in parallel where that can pay, and again serially if that fails. It has passed if no finding is an error. */
export async function buildOnce(
  { builder, buildDir, sources }: Buildable,
  { jobs }: BuildSettings,
  runner: Runner,
): Promise<Finding[]> {
  if (!builder.build) return [];
  const [first, serial] = [builder.build(buildDir, jobs), builder.build(buildDir, 1)];
  builder.prepare?.(buildDir);
  let outcome = await runner.run(first);
  if (outcome.ok) return compilerWarnings(outcome.lines(), sources);
  const parallel = outcome.lines();
  if (!outcome.timedOut && first.args.length > serial.args.length) outcome = await runner.run(serial);
  if (!outcome.ok) return diagnoseCommand(outcome, sources, "build-failed", builder.script?.file);
  return [
    finding("serial-build", `The build failed with ${jobs} jobs, and passed with one.`, sources.locate("Makefile.PL")),
    ...compilerWarnings([...parallel, ...outcome.lines()], sources),
  ];
}

/** Configures and builds a copy. Resolves to the errors, so to none when it has passed. */
export async function configureAndBuild(copy: Buildable, settings: BuildSettings, runner: Runner): Promise<Finding[]> {
  const { findings } = await configureOnce(copy, settings, runner);
  return findings.length ? findings : (await buildOnce(copy, settings, runner)).filter(isError);
}
