// Condition: NO_COLOR, which asks every program for output without colour.

import { type ConditionMaker, setting } from "./condition.ts";

const name = "NO_COLOR";

export const noColor: ConditionMaker = ({ env, platform }) =>
  env.NO_COLOR
    ? []
    : [{ code: "depends-on-no-color", name, when: `${name} is set`, ...setting(platform, { NO_COLOR: "1" }) }];
