// The stages after the tests. Each is loaded when its turn comes, which keeps a run of a few tests quick.

import type { Tarball } from "../tarball/write-tarball.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";

function whenCalled<Args extends unknown[], Result>(load: () => Promise<(...args: Args) => Promise<Result>>) {
  return async (...args: Args): Promise<Result> => (await load())(...args);
}

export const distcheck = whenCalled(async () => (await import("./distcheck.ts")).distcheck);
export const withZip = whenCalled(async () => (await import("../tarball/write-zip.ts")).withZip<Tarball>);
export const dependents = whenCalled(async () => (await import("./dependents.ts")).dependents);
export const bundle = whenCalled(async () => (await import("./bundle.ts")).bundle);
export const install = whenCalled(async () => (await import("./install.ts")).install);
export const release = whenCalled(async () => (await import("./release.ts")).release);

/** Loads what distcheck needs while Node is idle, waiting for the configure script. */
export function loadDistcheckSoon({ options }: RunContext): void {
  const load = () => Promise.all([import("./packing.ts"), import("./distcheck.ts"), import("yaml")]).catch(() => {});
  if (options.distcheck !== "false") setTimeout(load, 50).unref();
}

/** Undefined where the run makes no tarball. */
export async function packingFor(context: RunContext, project: Project) {
  if (!project.builder.script || context.options.distcheck === "false") return undefined;
  return new (await import("./packing.ts")).Packing(context, project);
}

/** Under `fail-on: new-warning`, a release must know which warnings lie in the change. */
export const knowingTheChange = async (context: RunContext, stage: Stage): Promise<Stage> =>
  context.options.failOn === "new-warning" ? (await import("./change.ts")).withMarks(context, stage) : stage;
