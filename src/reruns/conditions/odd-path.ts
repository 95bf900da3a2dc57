// Condition: a space and regex characters in the paths of the build and temp folders.

import type { Condition, ConditionMaker } from "./condition.ts";

export const ODD_PATH: Condition = {
  code: "depends-on-path",
  name: "a space and regex characters in paths",
  when: "the path of the build or temp folder has a space and a + in it",
  folder: "g++ build",
  show: (prove) => `(d="$(mktemp -d)/g++ build"; cp -Rp . "$d"; cd "$d"; TMPDIR="$d" ${prove})`,
};

export const oddPath: ConditionMaker = () => [ODD_PATH];
