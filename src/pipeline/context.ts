// Prepares a run, and holds what its stages share.

import os from "node:os";
import path from "node:path";
import type { Buildable, BuildSettings } from "../build/configure-and-build.ts";
import { IncrementalBuild } from "../build/incremental-build.ts";
import { authoringToolFor } from "../builders/all-builders.ts";
import type { Distribution } from "../builders/builder.ts";
import { checkToolchain, compiledSources } from "../builders/toolchain.ts";
import { Answers } from "../perl/answers.ts";
import { AUTHOR_VARIABLES, unattended, withPerlOnPath, withPrefix } from "../perl/environment.ts";
import type { Perl } from "../perl/find.ts";
import { findPerl } from "../perl/find.ts";
import { holdsModule } from "../perl/names.ts";
import { choosePrefixes, withoutForeignPrefixes } from "../prereqs/location.ts";
import { PrefixInstaller } from "../prereqs/prefix-installer.ts";
import type { InstallSettings } from "../prereqs/settings.ts";
import type { SiblingPrefix } from "../prereqs/sibling-prefix.ts";
import { toolRequirements } from "../prereqs/tools.ts";
import type { Originals } from "../project/originals.ts";
import type { Requirement } from "../project/requirement.ts";
import { type Env, normaliseEnv } from "../system/platform.ts";
import { selectTests } from "../testing/selection.ts";
import { enterCheckout, recordsFor } from "./enter-checkout.ts";
import type { RunRequest, Source } from "./source.ts";
import { openSource } from "./source.ts";

/** What every stage works with. Here `env` has the prefix in it. */
export interface RunContext extends RunRequest, Source {
  perl: Perl;
  /** The folder for what the next run should know of this checkout. */
  records: string;
  answers: Answers;
  originals: Originals;
  /** Builds in the checkout itself. */
  incremental: IncrementalBuild;
  build: BuildSettings;
  installSettings: InstallSettings;
  installer: PrefixInstaller;
  /** Installs `toolRequirements` in the prefix of our own tools. */
  tools: PrefixInstaller;
  toolRequirements: Requirement[];
  /** That prefix, where this run needs anything from it. */
  toolsPrefix?: string;
  /** Undefined where `siblings` names no other distribution. */
  siblings?: SiblingPrefix;
  cores: number;
}

/** The configured distribution, with the map from its built files to the repository's. */
export type Project = Distribution & Buildable;

/** Looks at the machine and the checkout, and refuses what cannot work, before any work is done. */
export async function prepareRun(request: RunRequest): Promise<RunContext> {
  const { options, host, platform, scratch, signal } = request;
  const lastingRecords = recordsFor(request);
  const answers = new Answers(path.join(lastingRecords, "answers.json"));
  const [source, perl] = await Promise.all([
    openSource(request),
    findPerl(options.perl, request.env, { platform, signal, answers }),
  ]);
  const { builderName, checkout } = source;
  const { dir } = checkout;
  // A release from a terminal works in a clone, of which the next run needs to know nothing.
  const records = dir === options.directory ? lastingRecords : path.join(scratch, "records");
  if (!authoringToolFor(builderName) && options.test) selectTests(options.tests, dir);

  const inherited = withPerlOnPath(withoutForeignPrefixes(request.env, perl, platform), perl, scratch, platform);
  const env = { ...unattended(inherited), ...(options.authorTests && AUTHOR_VARIABLES) };
  checkToolchain(builderName, checkout, { perl, env, platform }, options.configureArgs);

  const home = {
    storage: host.storage(options.cache !== "false"),
    workspace: host.workspace,
    project: host.nameOf(options.directory),
  };
  const { main, tools } = choosePrefixes(options, home, perl, platform);
  const services = {
    toolCache: host.toolCache,
    remoteCache: host.remoteCache?.(request),
    download: host.downloader(request),
  };
  const toolsFolder = tools.prefix.path;
  const siblings = options.siblings.length
    ? await (await import("./open-siblings.ts")).openSiblings(request, checkout, `${toolsFolder}-siblings`, perl)
    : undefined;
  const withSiblings = (rest: Env) => siblings?.aheadIn(rest) ?? rest;
  const installSettings = { options, perl, env: withSiblings(env), platform, signal, scratch, answers, ...services };
  const isOwn = (module: string) => holdsModule(dir, module, ["lib"]) || siblings?.providerOf(module) !== undefined;
  const needed = toolRequirements(options, perl, builderName);
  const cores = os.availableParallelism();
  const { originals, tree } = await enterCheckout(request, checkout, records, [main.prefix.path]);
  const build = {
    configureArgs: options.configureArgs,
    manPages: options.install,
    jobs: options.jobs ?? (compiledSources(checkout).length > 1 ? cores : 1),
  };
  const incremental = new IncrementalBuild(tree, originals, build, host.interactive);
  return {
    ...request,
    ...source,
    perl,
    env: withSiblings(withPrefix({ ...env, ...normaliseEnv(options.env, platform) }, main.prefix.path, platform)),
    records,
    answers,
    originals,
    incremental,
    build,
    installSettings,
    installer: new PrefixInstaller(installSettings, { ...main, contained: options.contained, toolsFolder, isOwn }),
    tools: new PrefixInstaller(installSettings, { ...tools, contained: false, toolsFolder, isOwn: () => false }),
    toolRequirements: needed,
    toolsPrefix: needed.length ? toolsFolder : undefined,
    siblings,
    cores,
  };
}
