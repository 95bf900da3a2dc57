// Condition: no git clone around the distribution, even where the temp folder is inside one.

import { type ConditionMaker, setting } from "./condition.ts";

export const noClone: ConditionMaker = ({ platform }) => [
  {
    code: "needs-git-clone",
    name: "no git clone around it",
    when: "no git clone is around it",
    env: ({ parent }) => ({ GIT_CEILING_DIRECTORIES: parent, GIT_DIR: undefined, GIT_WORK_TREE: undefined }),
    show: setting(platform, { GIT_DIR: "no-such-folder" }).show,
  },
];
