// Condition: a HOME with nothing in it, so that what a test reads there is missed, and what it writes is seen.

import fs from "node:fs";
import path from "node:path";
import { entriesOf } from "../../system/files.ts";
import type { Trial } from "../trial.ts";
import type { Condition } from "./condition.ts";

export const homeOf = ({ root }: Trial): string => path.join(root, "home");

/** What was left in the trial's HOME. A cache is meant to be written there. */
export const leftInHome = (trial: Trial): string[] =>
  entriesOf(homeOf(trial)).flatMap(({ name }) => (/^(\.cache|Library|AppData)$/.test(name) ? [] : name));

export const emptyHome: Condition = {
  code: "needs-home-files",
  name: "an empty HOME",
  when: "HOME is an empty folder",
  role: "home",
  apply(trial) {
    const { env, platform } = trial;
    fs.mkdirSync(homeOf(trial));
    for (const name of Object.keys(env)) if (/^XDG_\w+_HOME$/.test(name)) env[name] = undefined;
    Object.assign(env, { HOME: homeOf(trial) }, platform.windows && { USERPROFILE: homeOf(trial) });
  },
  show: (prove) => `HOME=$(mktemp -d) ${prove}`,
};
