// Opens what a run works on, and plans its release.

import { chooseBuilder } from "../builders/all-builders.ts";
import type { BuilderName } from "../builders/builder.ts";
import type { Options } from "../options/parse.ts";
import type { Checkout } from "../project/checkout.ts";
import { openCheckout } from "../project/checkout.ts";
import type { ReleasePlan } from "../release/plan.ts";
import { planRelease } from "../release/plan.ts";
import type { SpawnContext } from "../system/child.ts";
import type { Env } from "../system/platform.ts";
import type { Host } from "./host.ts";

/** What is known of a run before anything is looked at. `env` holds no secret. */
export interface RunRequest extends SpawnContext {
  options: Options;
  host: Host;
  env: Env;
  /** For what outlasts the run: logs, reports and the tarball. */
  output: string;
  /** Removed when the run ends. */
  scratch: string;
}

export interface Source {
  builderName: BuilderName;
  checkout: Checkout;
  /** Undefined unless this run releases. */
  release?: ReleasePlan;
}

export async function openSource({ options, host, env, platform }: RunRequest): Promise<Source> {
  const found = chooseBuilder(options.directory, options.builder);
  const [checkout, release] = await Promise.all([
    openCheckout(options.directory, host.workspace, options.installBase, env, platform),
    planRelease(options, found, env, platform),
  ]);
  if (options.release.length && !release) host.log("This is not a tag, so nothing will be released.");
  return { builderName: release?.builder ?? found, checkout, release };
}
