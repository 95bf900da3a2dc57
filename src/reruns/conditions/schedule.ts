// Conditions: test files that run side by side, and in the opposite order.

import { withJobs } from "../parallel-failures.ts";
import type { Condition, ConditionMaker } from "./condition.ts";
import { setting } from "./condition.ts";

export const REVERSED: Condition = {
  code: "depends-on-test-order",
  name: "test files in another order",
  when: "the test files run in another order",
  role: "schedule",
  apply: setting({ DIST_BUILD_REVERSE: "1" }).apply,
  show: () => "prove -br --reverse t",
};

const inParallel = (jobs: number): Condition => ({
  code: "fails-in-parallel",
  name: "test files in parallel",
  when: "test files run in parallel, as with HARNESS_OPTIONS=j4",
  role: "schedule",
  ...withJobs(jobs),
  show: () => `prove -br -j${jobs} t`,
});

export const schedules: ConditionMaker = ({ hasRules, jobs }) => [
  jobs > 1 ? inParallel(jobs) : { name: inParallel(jobs).name, why: "test-jobs is 1" },
  hasRules ? { name: REVERSED.name, why: "testrules.yml gives the order" } : REVERSED,
];
