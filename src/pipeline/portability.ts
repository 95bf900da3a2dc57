// Hands the tarball's test run what it needs to imitate other machines.

import type { ConditionSettings } from "../reruns/tarball-run.ts";
import type { RunContext } from "./context.ts";

/** With fewer, two files that collide seldom meet. */
const FEWEST_JOBS = 3;

/** Undefined when the tarball is tested under this machine's conditions. */
export function conditionSettings({ options, host, cores }: RunContext): ConditionSettings | undefined {
  if (!options.portability || !options.test) return undefined;
  return { toolCache: host.toolCache, temp: host.temp, jobs: options.testJobs ?? Math.max(cores, FEWEST_JOBS) };
}
