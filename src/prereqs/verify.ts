// Checks that what an earlier run installed in a prefix can still be used on this machine.

import path from "node:path";
import { askPerl } from "../perl/helper.ts";
import type { Runner } from "../system/runner.ts";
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
