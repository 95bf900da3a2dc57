// Condition: a space and regex characters in the paths of the build and temp folders.

import { type Condition, type ConditionMaker, NEW_FOLDER } from "./condition.ts";

export const ODD_PATH: Condition = {
  code: "depends-on-path",
  name: "a space and regex characters in paths",
  when: "the path of the build or temp folder has a space and a + in it",
  folder: "g++ build",
  show: (prove) => `(d="$(mktemp -d)/g++ build"; cp -Rp . "$d"; cd "$d"; TMPDIR="$d" ${prove})`,
};

const onWindows = (prove: string) =>
  `${NEW_FOLDER} $d += '\\g++ build'; Copy-Item -Recurse . $d; cd $d; $env:TMPDIR = $env:TEMP = $d; ${prove}`;

export const oddPath: ConditionMaker = ({ platform }) => [
  platform.windows ? { ...ODD_PATH, show: onWindows } : ODD_PATH,
];
