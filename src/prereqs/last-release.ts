// Lends a distribution its own last release, where a module that configures it cannot do without.

import type { BuildDir, Builder } from "../builders/builder.ts";
import { mentionsIn } from "../diagnose/perl-errors.ts";
import type { Requirement } from "../project/requirement.ts";
import { within } from "../system/files.ts";
import type { Runner } from "../system/runner.ts";
import { installedIn } from "./library.ts";
import type { PrefixInstaller } from "./prefix-installer.ts";
import { withTools } from "./tools.ts";

/** Those of the distribution's own modules for want of which a prerequisite, and not the script itself, died. */
export function ownModulesLacked(lacked: Requirement[], output: string[], { search }: PrefixInstaller): Requirement[] {
  const { prefix, perl, platform, isOwn } = search;
  const own = lacked.filter(({ module }) => isOwn(module));
  if (own.length === 0) return [];
  const mentions = output.slice(-20).flatMap(mentionsIn);
  const required = installedIn(prefix, perl, platform).flatMap(({ requires }) => requires);
  const diedInPrefix = mentions.some(({ file }) => within(prefix, file) !== undefined);
  return diedInPrefix && required.some(({ module }) => isOwn(module)) ? own : [];
}

/**
 * Installs `modules` in a prefix of their own, with its own cache entry. Resolves to `builder` with that prefix behind
 * all others for each command but the tests, which must not find there what the distribution has since dropped.
 */
export async function lendLastRelease(
  modules: Requirement[],
  builder: Builder,
  installer: PrefixInstaller,
  runner: Runner,
): Promise<Builder> {
  runner.log(`A configure prerequisite needs ${modules[0]?.module}. Its last release is kept apart for that.`);
  const lender = installer.beside(installer.search.env, { purpose: "last-release" });
  await lender.finishAndCache(modules, runner);
  installer.behind = lender.prefix.path;

  const lent = (dir: BuildDir): BuildDir => ({ ...dir, env: withTools(dir.env, installer.behind, dir.platform) });
  const { configure, build, install, distAction } = builder;
  return {
    ...builder,
    configure: configure && ((dir, ...rest) => configure(lent(dir), ...rest)),
    build: build && ((dir, ...rest) => build(lent(dir), ...rest)),
    install: install && ((dir, ...rest) => install(lent(dir), ...rest)),
    distAction: distAction && ((built, copy, ...rest) => distAction(built, lent(copy), ...rest)),
  };
}
