// The stages, in order.

import { HeadStart } from "../prereqs/head-start.ts";
import type { Results, StageName } from "../report/results.ts";
import type { PackedDist } from "../tarball/pack.ts";
import { build } from "./build.ts";
import { configure } from "./configure.ts";
import type { RunContext } from "./context.ts";
import { prereqs, type Stocked } from "./prereqs.ts";
import type { Stage } from "./stage.ts";
import { runStage } from "./stage.ts";
import { test } from "./test.ts";

/** Loads what distcheck needs while Node is idle, waiting for the configure script. */
function loadDistcheckSoon(): void {
  const load = () => Promise.all([import("./packing.ts"), import("./distcheck.ts"), import("yaml")]).catch(() => {});
  setTimeout(load, 50).unref();
}

/** The stages, in order. The first that fails ends it, by throwing. */
export async function pipeline(context: RunContext, results: Results): Promise<void> {
  const { options, release: plan } = context;
  const run = <T>(name: StageName, work: (stage: Stage) => Promise<T>) => runStage(name, context, results, work);

  if (options.distcheck !== "false") loadDistcheckSoon();
  const headStart = new HeadStart(context.installer);
  let project: Stocked;
  try {
    const configured = await run("configure", (stage) => configure(context, headStart, stage));
    results.identity = configured;
    project = await run("prereqs", (stage) => prereqs(context, configured, headStart, stage));
    results.identity = project;
  } finally {
    await headStart.stop();
  }

  /** Under `prereq-versions: oldest`, a stage that fails also looks for the minimum to blame. */
  const blaming = (work: typeof build) => (stage: Stage) =>
    work(context, project, stage).catch(async (thrown) => {
      if (!project.heldBack) throw thrown;
      const { withBlame } = await import("./oldest.ts");
      throw await withBlame(thrown, project.heldBack, context, project, stage);
    });

  const packs = project.builder.script && options.distcheck !== "false";
  const packing = packs ? new (await import("./packing.ts")).Packing(context, project) : undefined;
  try {
    packing?.startIfReady();
    if (project.builder.build) await run("build", blaming(build));
    packing?.start();
    if (options.test) await run("test", blaming(test));
    let made: PackedDist | undefined;
    if (packing) {
      const { distcheck } = await import("./distcheck.ts");
      made = await run("distcheck", (stage) => distcheck(context, project, packing, stage));
    }
    if (options.dependents.length > 0) {
      const { dependents } = await import("./dependents.ts");
      await run("dependents", (stage) => dependents(context, project, stage));
    }
    if (options.install) {
      const { install } = await import("./install.ts");
      await run("install", (stage) => install(context, project, stage));
    }
    if (!plan || !made) return;
    const { release } = await import("./release.ts");
    await run("release", (stage) => release(context, project, made, plan, stage));
  } finally {
    await packing?.stop();
  }
}
