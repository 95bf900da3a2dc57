// The stages, in order.

import type { Results, StageName } from "../report/results.ts";
import { build } from "./build.ts";
import { configure } from "./configure.ts";
import type { Project, RunContext } from "./context.ts";
import {
  bundle,
  dependents,
  distcheck,
  install,
  knowingTheChange,
  loadDistcheckSoon,
  packingFor,
  release,
  withZip,
} from "./later-stages.ts";
import { withPrereqBlame } from "./prereq-blame.ts";
import { prereqs } from "./prereqs.ts";
import { runStage, type Stage } from "./stage.ts";
import { test } from "./test.ts";

/** The first stage that fails ends the run, by throwing. */
export async function pipeline(context: RunContext, results: Results): Promise<Project> {
  const { options, release: plan, output, signal } = context;
  const run = <T>(name: StageName, work: (stage: Stage) => Promise<T>) => runStage(name, context, results, work);
  /** For a stage that a prerequisite of this run's choosing can make fail. */
  const tryOut = <T>(name: StageName, work: (stage: Stage) => Promise<T>) =>
    run(name, (stage) => withPrereqBlame(() => work(stage), context, project, stage));

  loadDistcheckSoon(context);
  const configured = await run("configure", (stage) => configure(context, stage));
  results.identity = configured;
  const project = await run("prereqs", (stage) => prereqs(context, configured, stage));
  results.identity = project;

  // The tarball is packed and built beside the next two stages.
  const packing = await packingFor(context, project);
  try {
    packing?.startIfReady();
    if (project.builder.build) await tryOut("build", (stage) => build(context, project, stage));
    packing?.start();
    if (options.test) await tryOut("test", (stage) => test(context, project, stage));
    const made = packing && (await tryOut("distcheck", (stage) => distcheck(context, project, packing, stage)));
    if (made && options.zip) results.tarball = await withZip(made.tarball, made.plan, output, signal);
    if (options.dependents.length) await run("dependents", (stage) => dependents(context, project, stage));
    if (options.bundle)
      results.bundle = await run("bundle", (stage) => bundle(context, project, made, options.secrets, stage));
    if (options.install) await run("install", (stage) => install(context, project, stage));
    if (plan && (made || results.bundle))
      await run("release", async (stage) =>
        release(context, project, made, plan, await knowingTheChange(context, stage), results.bundle),
      );
    return project;
  } finally {
    await packing?.stop();
  }
}
