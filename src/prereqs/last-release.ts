// Handles a configure prerequisite that itself needs the distribution, by using the distribution's last release.

import type { BuildDir, Builder } from "../builders/builder.ts";
import { mentionsIn } from "../diagnose/perl-errors.ts";
import type { Requirement } from "../project/requirement.ts";
import { within } from "../system/files.ts";
import { type Env, splitList } from "../system/platform.ts";
import { installedIn } from "./library.ts";
import type { ModuleSearch } from "./missing.ts";
import { withTools } from "./tools.ts";

/** Those of the distribution's own modules that a prerequisite, and not the script itself, failed to load. */
export function ownModulesLacked(
  lacked: Requirement[],
  output: string[],
  env: Env,
  search: ModuleSearch,
): Requirement[] {
  const { prefix, perl, platform, isOwn } = search;
  const own = lacked.filter(({ module }) => isOwn(module));
  if (own.length === 0) return [];
  const mentions = output.slice(-20).flatMap(mentionsIn);
  const required = installedIn(prefix, perl, platform).flatMap(({ requires }) => requires);
  const [library = prefix] = splitList(env.PERL5LIB, platform);
  const diedInPrefix = mentions.some(({ file }) => within(library, file) !== undefined);
  return diedInPrefix && required.some(({ module }) => isOwn(module)) ? own : [];
}

/** `builder` with `prefix` last on the path of each command except the tests, which must not find dropped modules. */
export function withLastRelease(builder: Builder, prefix: string): Builder {
  const extended = (dir: BuildDir): BuildDir => ({ ...dir, env: withTools(dir.env, prefix, dir.platform) });
  const { configure, build, install, distAction } = builder;
  return {
    ...builder,
    configure: configure && ((dir, ...rest) => configure(extended(dir), ...rest)),
    build: build && ((dir, ...rest) => build(extended(dir), ...rest)),
    install: install && ((dir, ...rest) => install(extended(dir), ...rest)),
    distAction: distAction && ((built, copy, ...rest) => distAction(built, extended(copy), ...rest)),
  };
}
