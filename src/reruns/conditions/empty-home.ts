// Condition: an empty HOME, so that a test cannot read the real one, and what it writes there is seen.

import fs from "node:fs";
import path from "node:path";
import { entriesOf } from "../../system/files.ts";
import type { SandboxChange } from "../change.ts";
import { type ConditionMaker, NEW_FOLDER } from "./condition.ts";

export const homeIn = (root: string): string => path.join(root, "home");

/** What was left in a sandbox's HOME, except caches, which belong there. */
export const leftInHome = (root: string): string[] =>
  entriesOf(homeIn(root)).flatMap(({ name }) => (/^(\.cache|Library|AppData)$/.test(name) ? [] : name));

export const emptyHome: SandboxChange = {
  env({ root, env, platform }) {
    fs.mkdirSync(homeIn(root), { recursive: true });
    const unset = Object.keys(env).flatMap((name) => (/^XDG_\w+_HOME$/.test(name) ? [[name, undefined]] : []));
    return { ...Object.fromEntries(unset), HOME: homeIn(root), ...(platform.windows && { USERPROFILE: homeIn(root) }) };
  },
};

export const home: ConditionMaker = ({ platform }) => [
  {
    code: "needs-home-files",
    name: "an empty HOME",
    when: "HOME is an empty folder",
    role: "home",
    env: emptyHome.env,
    show: (prove) =>
      `${platform.windows ? `${NEW_FOLDER} $env:HOME = $env:USERPROFILE = $d;` : "HOME=$(mktemp -d)"} ${prove}`,
  },
];
