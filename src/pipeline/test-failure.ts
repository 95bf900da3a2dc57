// What follows a failed run of the checkout's tests: a serial run if it was parallel, and the second look.

import path from "node:path";
import { placeForTrials } from "../reruns/other-user.ts";
import type { Retry } from "../reruns/parallel-failures.ts";
import { rerunSerially } from "../reruns/parallel-failures.ts";
import type { Suite } from "../reruns/rerun.ts";
import { secondLook } from "../reruns/second-look.ts";
import { walk } from "../system/files.ts";
import type { TestRun } from "../testing/run-tests.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";

/** Resolves to the run that gives the verdict, with its findings at their best, and where it ran. */
export async function afterFailure(
  context: RunContext,
  failed: Project & { first: TestRun },
  { plan, measured }: Pick<Retry, "plan" | "measured">,
  { runner, note }: Stage,
): Promise<Suite> {
  const { checkout, originals, options } = context;
  const { generated, first } = failed;
  const origin = generated
    ? { files: walk(generated), originalOf: (file: string) => path.join(generated, file) }
    : { files: checkout.files, originalOf: (file: string) => originals.copyOf(file), root: checkout.root };
  let suite: Suite = { ...failed, ...origin, place: placeForTrials(context.scratch, context.host.temp) };
  try {
    if (plan.jobs > 1 && !first.findings.some(({ code }) => code === "timeout")) {
      const retry = { plan, measured, build: context.build, mayRepeat: options.secondLook };
      const serial = await rerunSerially(suite, retry, runner);
      note(serial.findings);
      suite = serial.suite;
    }
    if (suite.first.ok || !options.secondLook) return suite;
    return { ...suite, first: { ...suite.first, ...(await secondLook(suite, runner)) } };
  } catch (error) {
    if (!context.signal.aborted) throw error;
    return suite; // On Ctrl-C, what had failed is still shown.
  }
}
