// Checks that what an earlier run installed in a prefix can still be used on this machine.

import path from "node:path";
import { askPerl } from "../perl/helper.ts";
import type { Requirement } from "../project/requirement.ts";
import { within } from "../system/files.ts";
import type { Runner } from "../system/runner.ts";
import { type ModuleSearch, reach } from "./missing.ts";
import type { Prefix } from "./prefix.ts";
import type { InstallSettings } from "./settings.ts";

/** Matches `auto/Kit/Motor/Motor.so`, but no library that a distribution keeps among its shared files. */
const MODULE_OBJECT = /\/auto\/(?!share\/)(.*\/)?(\w+)\/\2\./;

/** The error of a healthy object that only needs another module to be loaded first. */
const NEEDS_ANOTHER = /undefined symbol: (?!Perl|PL_)|[Ss]ymbol not found/;

/** Why the XS that we installed in `prefix` does not load; undefined when it does. */
async function whyXsFails(prefix: Prefix, settings: InstallSettings): Promise<string | undefined> {
  const objects = prefix.files
    .filter((file) => file.endsWith(`.${settings.perl.config.dlext}`) && MODULE_OBJECT.test(file))
    .map((file) => [path.join(prefix.path, file)]);
  if (objects.length === 0) return undefined;
  const unloadable = await askPerl(settings, "loadable", objects).catch(() => [["", "its XS crashes Perl"]]);
  settings.signal.throwIfAborted();
  return unloadable.find(([, why = ""]) => !NEEDS_ANOTHER.test(why))?.[1];
}

/** Drops what we installed if there is a `knownReason` to, or if its XS no longer loads. */
export async function dropIfUnusable(prefix: Prefix, settings: InstallSettings, runner: Runner, knownReason?: string) {
  const reason = knownReason ?? (await whyXsFails(prefix, settings));
  if (!reason) return;
  runner.log(`Installing the prerequisites in ${prefix.path} again: ${reason}`);
  prefix.drop();
}

/** `isForOldest` says that this run wants the oldest releases, as the one that filled the prefix may have. */
export async function verifyPrefix(prefix: Prefix, isForOldest: boolean, settings: InstallSettings, runner: Runner) {
  if (!prefix.isUsed) return;
  await prefix.locked(runner, () => {
    prefix.acceptUserChanges();
    const reason = !isForOldest && prefix.oldest !== undefined ? "it holds the oldest releases" : prefix.whyUnusable();
    return dropIfUnusable(prefix, settings, runner, reason);
  });
}

/** A module that was once part of the distribution `dist`, and is now a prerequisite, must not come from an old install. */
export async function removeInstallsThatSupply(
  prefix: Prefix,
  dist: string | undefined,
  requirements: Requirement[],
  search: ModuleSearch,
  runner: Runner,
): Promise<void> {
  const installs = prefix.ownInstalls.filter(({ name }) => prefix.exclusive || name === dist);
  if (installs.length === 0) return;
  const used = new Set(reach(requirements, search).map(({ file }) => file && within(prefix.path, file)));
  for (const { name } of installs.filter(({ files }) => files.some((file) => used.has(file)))) {
    runner.log(`Removing the earlier install of ${name}, as it has a module that is now a prerequisite.`);
    await prefix.locked(runner, async () => prefix.removeOwnInstall(name));
  }
}
