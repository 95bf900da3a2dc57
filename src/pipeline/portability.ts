// Hands the tarball's test run what it needs to imitate other machines.

import type { ConditionSettings } from "../reruns/tarball-run.ts";
import type { RunContext } from "./context.ts";

/** Undefined when the tarball is tested under this machine's conditions. */
export const conditionSettings = ({ options, host }: RunContext): ConditionSettings | undefined =>
  options.portability && options.test ? { toolCache: host.toolCache } : undefined;
