import type { Job } from "./job.ts";
import type { Results, StageName } from "./report/results.ts";
import { build } from "./stages/build.ts";
import { configure } from "./stages/configure.ts";
import { distcheck } from "./stages/distcheck.ts";
import { install } from "./stages/install.ts";
import { Packing } from "./stages/packing.ts";
import { prereqs } from "./stages/prereqs.ts";
import { runStage, type Stage } from "./stages/stage.ts";
import { test } from "./stages/test.ts";

/** The stages, in order. The first that fails ends it, by throwing. */
export async function pipeline(job: Job, results: Results): Promise<void> {
  const { options, release: plan } = job;
  const run = <T>(name: StageName, work: (stage: Stage) => Promise<T>) => runStage(name, job, results, work);

  const project = await run("configure", (stage) => configure(job, stage));
  results.project = project;
  await run("prereqs", (stage) => prereqs(job, project, stage));

  const packing = project.builder.script && options.distcheck !== "false" ? new Packing(job, project) : undefined;
  try {
    packing?.startIfReady();
    if (project.builder.build) await run("build", (stage) => build(job, project, stage));
    packing?.start();
    if (options.test) await run("test", (stage) => test(job, project, stage));
    const made = packing && (await run("distcheck", (stage) => distcheck(job, project, packing, stage)));
    if (options.install) await run("install", (stage) => install(job, project, stage));
    if (!plan || !made) return;
    const { release } = await import("./stages/release.ts");
    await run("release", (stage) => release(job, project, made, plan, stage));
  } finally {
    await packing?.stop();
  }
}
