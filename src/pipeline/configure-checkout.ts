// Runs the configure script in the user's own folder.

import type { Runner } from "../system/runner.ts";
import type { Buildable } from "../testing/configure-and-build.ts";
import { configureOnce } from "../testing/configure-and-build.ts";
import type { RunContext } from "./context.ts";

export const configureCheckout = (buildable: Buildable, context: RunContext, runner: Runner) =>
  context.originals.watching(() => configureOnce(buildable, context.build, runner));
