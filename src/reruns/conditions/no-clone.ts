// Condition: no git clone around the distribution, even where the temp folder lies in one.

import type { ConditionMaker } from "./condition.ts";

export const noClone: ConditionMaker = () => [
  {
    code: "needs-git-clone",
    name: "no git clone around it",
    when: "no git clone is around it",
    apply: ({ env, parent }) =>
      Object.assign(env, { GIT_CEILING_DIRECTORIES: parent, GIT_DIR: undefined, GIT_WORK_TREE: undefined }),
    show: (prove) => `GIT_DIR=no-such-folder ${prove}`,
  },
];
