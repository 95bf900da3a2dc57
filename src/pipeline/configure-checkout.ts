// Runs the configure script in the user's own folder.

import type { Buildable } from "../build/configure-and-build.ts";
import { configureOnce } from "../build/configure-and-build.ts";
import type { Runner } from "../system/runner.ts";
import { readSource } from "../system/text.ts";
import type { RunContext } from "./context.ts";

/** A folder that an authoring tool or a tarball gave is new in each run, so nothing in it can be stale. */
export const isInPlace = ({ buildDir }: Buildable, { checkout, options }: RunContext): boolean =>
  buildDir.dir === checkout.dir && !options.tarball;

export async function configureCheckout(buildable: Buildable, context: RunContext, runner: Runner) {
  const { originals, lasting, build } = context;
  const result = await (isInPlace(buildable, context)
    ? lasting.configure(buildable, runner)
    : configureOnce(buildable, build, runner));
  if (result.findings.length === 0) originals.settle("configure");
  return result;
}

/** The tracked files that ship as configure rewrote them: Module::Install makes these for the tarball. */
export function rewrittenToShip({ originals, checkout }: RunContext): string[] {
  const files = originals.written.flatMap(({ file, stage }) =>
    stage === "configure" && /^(inc\/.*|META\.(yml|json)|README[\w.]*)$/.test(file) ? file : [],
  );
  return files.length && /\binc::Module::Install\b/.test(readSource(checkout.dir, "Makefile.PL")) ? files : [];
}
