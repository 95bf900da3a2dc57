// Conditions: test files that run in parallel, and in the opposite order.

import type { Condition, ConditionMaker } from "./condition.ts";

export const REVERSED: Condition = {
  code: "depends-on-test-order",
  name: "test files in another order",
  when: "the test files run in another order",
  role: "schedule",
  env: { DIST_BUILD_REVERSE: "1" },
  show: () => "prove -br --reverse t",
};

const name = "test files in parallel";
const when = "test files run in parallel, as with HARNESS_OPTIONS=j4";

export const schedules: ConditionMaker = ({ text, jobs }) => [
  jobs > 1
    ? { code: "fails-in-parallel", name, when, role: "schedule", jobs, show: () => `prove -br -j${jobs} t` }
    : { name, why: "test-jobs is 1" },
  text.hasRules ? { name: REVERSED.name, why: "testrules.yml gives the order" } : REVERSED,
];
