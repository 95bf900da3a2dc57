// Configures and builds one folder: the checkout, or a copy.

import fs from "node:fs";
import path from "node:path";
import type { BuildDir, Builder } from "../builders/builder.ts";
import { diagnoseCommand } from "../diagnose/failed-command.ts";
import { withKnownCause } from "../diagnose/known-causes.ts";
import type { SourceMap } from "../diagnose/source-map.ts";
import { compilerWarnings } from "../diagnose/warnings.ts";
import type { Finding } from "../findings/finding.ts";
import { finding, isError } from "../findings/finding.ts";
import { takeSnapshot } from "../project/snapshot.ts";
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
 * An old MYMETA is removed first, unless git tracks it.
 */
export async function configureOnce(
  { builder, buildDir, sources }: Buildable,
  settings: BuildSettings,
  runner: Runner,
  isTracked: (file: string) => boolean = () => false,
) {
  const { script, configure } = builder;
  if (!script || !configure) return { output: [], findings: [] };
  for (const file of ["MYMETA.json", "MYMETA.yml"]) if (!isTracked(file)) remove(path.join(buildDir.dir, file));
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

/** Returns a function that undoes a build that starts now. It is only for a copy, where every new file is the build's. */
function undoInCopy(dir: string): () => void {
  const before = takeSnapshot(dir).files;
  return () => {
    for (const [file, { stamp, linked }] of takeSnapshot(dir).files) {
      const old = before.get(file);
      if (linked || old?.stamp === stamp) continue;
      if (old) fs.utimesSync(path.join(dir, file), new Date(), old.mtimeMs / 1000);
      else remove(path.join(dir, file));
    }
  };
}

/**
 * Builds, in parallel where that can pay. It has passed if no finding is an error. A parallel build that fails is
 * undone and repeated with one job: otherwise make would take a half-written target for finished.
 */
export async function buildOnce(
  { builder, buildDir, sources }: Buildable,
  { jobs }: BuildSettings,
  runner: Runner,
  undoInCheckout?: () => Promise<void>,
): Promise<Finding[]> {
  if (!builder.build) return [];
  const [first, serial] = [builder.build(buildDir, jobs), builder.build(buildDir, 1)];
  const undo = first.args.length > serial.args.length && (undoInCheckout ?? undoInCopy(buildDir.dir));
  const findings: Finding[] = [];
  builder.prepare?.(buildDir);
  let outcome = await runner.run(first);
  if (!outcome.ok && !outcome.timedOut && undo) {
    await undo();
    outcome = await runner.run(serial);
    const message = `The build failed with ${jobs} jobs, and passed with one.`;
    findings.push(finding("serial-build", message, sources.locate("Makefile.PL")));
  }
  if (!outcome.ok) return diagnoseCommand(outcome, sources, "build-failed", builder.script?.file);
  return [...findings, ...compilerWarnings(outcome.lines(), sources)];
}

/** Configures and builds a copy. Resolves to the errors, so to none when it has passed. */
export async function configureAndBuild(copy: Buildable, settings: BuildSettings, runner: Runner): Promise<Finding[]> {
  const { findings } = await configureOnce(copy, settings, runner);
  return findings.length ? findings : (await buildOnce(copy, settings, runner)).filter(isError);
}
