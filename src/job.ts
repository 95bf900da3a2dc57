import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { BuilderName } from "./builders/builder.ts";
import { chooseBuilder } from "./builders/detect.ts";
import { checkToolchain } from "./builders/toolchain.ts";
import type { Host } from "./hosts/host.ts";
import type { Options } from "./options/parse.ts";
import { AUTHOR_VARIABLES, unattended, withPerlOnPath, withPrefix } from "./perl/environment.ts";
import { findPerl, type Perl } from "./perl/find.ts";
import { fileOfModule } from "./perl/names.ts";
import { choosePrefixes, withoutForeignPrefixes } from "./prereqs/location.ts";
import type { Requirement } from "./prereqs/requirement.ts";
import { Supply } from "./prereqs/supply.ts";
import { toolRequirements } from "./prereqs/tools.ts";
import type { Machine } from "./process/child.ts";
import type { Env } from "./process/platform.ts";
import { type Checkout, openCheckout } from "./project/checkout.ts";
import { Originals } from "./project/originals.ts";
import { planRelease, type ReleasePlan } from "./release/plan.ts";
import { selectTests } from "./testing/selection.ts";

/** What is known of a run before anything is looked at. `env` holds no secret. */
export interface Start extends Machine {
  options: Options;
  host: Host;
  env: Env;
  /** For what outlasts the run: logs, reports and the tarball. */
  output: string;
  /** Removed when the run ends. */
  scratch: string;
}

/** Enough to stock a prefix. */
export interface Setting extends Start {
  perl: Perl;
}

/** What every stage works with. Here `env` has the prefix in it. */
export interface Job extends Setting {
  builderName: BuilderName;
  checkout: Checkout;
  originals: Originals;
  supply: Supply;
  /** The prefix of our own tools, and what this run needs there. */
  tools: Supply;
  toolRequirements: Requirement[];
  /** Undefined unless this run releases. */
  release?: ReleasePlan;
  cores: number;
}

/** Looks at the machine and the checkout, and refuses what cannot work, before any work is done. */
export async function prepareJob(start: Start): Promise<Job> {
  const { options, host, platform, scratch } = start;
  const dir = options.directory;
  const found = chooseBuilder(dir, options.builder);
  const [perl, checkout, release] = await Promise.all([
    findPerl(options.perl, start.env, start),
    openCheckout(dir, host.workspace, options.installBase, start.env, start),
    planRelease(start, found),
  ]);
  const builderName = release?.builder ?? found;
  if (builderName !== "dzil" && builderName !== "minilla" && options.test) selectTests(options.tests, dir);

  const inherited = withPerlOnPath(withoutForeignPrefixes(start.env, perl, platform), perl, scratch, platform);
  const env = { ...unattended(inherited), ...(options.authorTests && AUTHOR_VARIABLES) };
  const setting: Setting = { ...start, perl, env };
  checkToolchain(builderName, checkout, setting);

  const { main, tools } = choosePrefixes(options, host, perl, platform);
  const toolsFolder = tools.prefix.path;
  const isOwn = (module: string) => fs.existsSync(path.join(dir, "lib", fileOfModule(module)));
  return {
    ...setting,
    env: withPrefix(env, main.prefix.path, platform),
    builderName,
    checkout,
    originals: new Originals(checkout, path.join(scratch, "originals")),
    supply: new Supply(setting, { ...main, contained: options.contained, toolsFolder, isOwn }),
    tools: new Supply(setting, { ...tools, contained: false, toolsFolder, isOwn: () => false }),
    toolRequirements: toolRequirements(setting, builderName),
    release,
    cores: os.availableParallelism(),
  };
}
