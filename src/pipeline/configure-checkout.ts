// Runs the configure script in the user's own folder, or in a copy of it.

import { type Buildable, configureOnce } from "../build/configure-and-build.ts";
import { usesModuleInstall } from "../project/generated-script.ts";
import type { Runner } from "../system/runner.ts";
import { readSource } from "../system/text.ts";
import type { RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";

/** A folder that an authoring tool or a tarball gave is new in each run, so nothing in it can be stale. */
export const isInPlace = ({ buildDir }: Buildable, { checkout, options }: RunContext): boolean =>
  buildDir.dir === checkout.dir && !options.tarball;

/** Clears away what an earlier build left stale. Where that cannot be done, the result is a copy of the checkout. */
export function chooseBuildFolder(wanted: Buildable, context: RunContext, { runner, note }: Stage): Buildable {
  if (!isInPlace(wanted, context)) return wanted;
  const { buildable, findings } = context.incremental.chooseFolder(wanted, runner);
  note(findings);
  return buildable;
}

export async function configureCheckout(buildable: Buildable, context: RunContext, runner: Runner) {
  const { originals, incremental, build } = context;
  const result = await (isInPlace(buildable, context)
    ? incremental.configure(buildable, runner)
    : configureOnce(buildable, build, runner));
  if (result.findings.length === 0) originals.settle("configure");
  return result;
}

/** The tracked files that ship as configure rewrote them: Module::Install makes these for the tarball. */
export function rewrittenToShip({ originals, checkout }: RunContext): string[] {
  const files = originals.written.flatMap(({ file, stage }) =>
    stage === "configure" && /^(inc\/.*|META\.(yml|json)|README[\w.]*)$/.test(file) ? file : [],
  );
  return files.length && usesModuleInstall(readSource(checkout.dir, "Makefile.PL")) ? files : [];
}
