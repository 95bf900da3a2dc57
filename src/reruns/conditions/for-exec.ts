// The conditions that no usual command can show, for `dist-build exec --without-network` and `--next-year`.

import { BadInput } from "../../system/errors.ts";
import type { Env } from "../../system/platform.ts";
import { withClockAhead } from "./next-year.ts";
import { withoutNetwork } from "./no-network.ts";
import { compileHook, type PreloadInputs } from "./preload.ts";

const FLAGS = [
  { flag: "without-network", hook: "network", variables: withoutNetwork },
  { flag: "next-year", hook: "clock", variables: withClockAhead },
] as const;

/** The variables to add for those of the flags that were given. */
export async function variablesOfFlags(given: ReadonlySet<string>, inputs: PreloadInputs): Promise<Env> {
  let added: Env = {};
  for (const { flag, hook, variables } of FLAGS.filter((each) => given.has(each.flag))) {
    const library = await compileHook(hook, inputs);
    if (typeof library !== "string") throw new BadInput(`--${flag} does not work on this machine: ${library.why}.`);
    added = { ...added, ...variables(library, { ...inputs.env, ...added }) };
  }
  return added;
}
