// What follows a run of the checkout's tests that failed or was parallel: the serial retry, the second look, and
// the search for the edit that is to blame.

import os from "node:os";
import path from "node:path";
import type { Buildable } from "../build/configure-and-build.ts";
import { Failure } from "../findings/finding.ts";
import { placeForSandboxes } from "../reruns/other-user.ts";
import type { Suite } from "../reruns/rerun.ts";
import { unlessRefused } from "../reruns/sandbox.ts";
import { secondLook } from "../reruns/second-look.ts";
import { brokenByEarlierFiles, parallelFailures, rerunSerially, serialFailures } from "../reruns/serial-retry.ts";
import type { SourceFiles } from "../reruns/tested-dir.ts";
import { walk } from "../system/files.ts";
import type { Env } from "../system/platform.ts";
import type { TestPlan, TestRun } from "../testing/run-tests.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";

/** The distribution's source files, and where they are kept unchanged. */
export function sourceFilesOf({ checkout, originals }: RunContext, { generated }: Project): SourceFiles {
  if (generated) return { files: walk(generated), originalOf: (file) => path.join(generated, file) };
  return { files: checkout.files, originalOf: (file) => originals.copyOf(file), checkout };
}

export interface FirstRun {
  run: TestRun;
  plan: TestPlan;
  /** The tests' environment without coverage. */
  env: Env;
  /** Adds coverage, with a new database, to an environment. */
  measured(env: Env): Env;
}

/** Calls `judge` with the run that gives the verdict, while the folder that it ran in still exists. */
export async function afterFirstRun<T>(
  context: RunContext,
  project: Project,
  { run: first, plan, env, measured }: FirstRun,
  stage: Stage,
  judge: (run: TestRun, tested: Buildable) => Promise<T>,
): Promise<T> {
  const { options, signal } = context;
  const { runner, note } = stage;
  const suite: Suite = {
    built: { builder: project.builder, buildDir: { ...project.buildDir, env }, sources: project.sources },
    first,
    originals: sourceFilesOf(context, project),
    settings: context.build,
    place: placeForSandboxes(context.scratch, context.host.temp),
    runner,
  };
  async function explainAndJudge(tested: Suite): Promise<T> {
    if (tested.first.ok || !options.secondLook) return judge(tested.first, tested.built);
    const run = { ...tested.first, ...(await secondLook(tested)) };
    const { blameForTests } = await import("./change-blame.ts");
    const blamed = await blameForTests(context, project, stage, { ...tested, first: run });
    return judge({ ...run, findings: [...blamed, ...run.findings] }, tested.built);
  }

  if (first.ok) {
    const broken = await unlessRefused(brokenByEarlierFiles(suite, env.TMPDIR ?? os.tmpdir()), runner);
    if (!broken?.length) return judge(first, suite.built);
    return rerunSerially(suite, plan, {}, (serial) => {
      const errors = serialFailures(serial, broken, plan.jobs);
      if (errors.length === 0) return judge(first, suite.built);
      return judge({ ...serial.first, findings: [...errors, ...serial.first.findings] }, serial.built);
    });
  }
  try {
    if (plan.jobs === 1 || first.findings.some(({ code }) => code === "timeout")) return await explainAndJudge(suite);
    return await rerunSerially(suite, plan, { env: (site) => measured(site.env) }, async (serial) => {
      note(await parallelFailures(suite, serial.first, plan.jobs, options.secondLook));
      return explainAndJudge(serial);
    });
  } catch (error) {
    if (!signal.aborted || error instanceof Failure) throw error;
    return judge(first, suite.built); // After Ctrl-C, what had failed is still shown.
  }
}
