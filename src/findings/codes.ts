// Every finding code. They are public: add to them, never rename one. docs/findings.md is made from this table.

import { BUILD_CODES } from "./codes/build.ts";
import { BUNDLE_CODES } from "./codes/bundle.ts";
import { CAUSE_CODES } from "./codes/causes.ts";
import { CHANGE_CODES } from "./codes/change.ts";
import { CONTENT_CODES } from "./codes/contents.ts";
import { MACHINE_CODES } from "./codes/machine.ts";
import { OTHER_MACHINE_CODES } from "./codes/machines.ts";
import { NEIGHBOUR_CODES } from "./codes/neighbours.ts";
import { PORTABILITY_CODES } from "./codes/portability.ts";
import { PREREQ_CODES } from "./codes/prereqs.ts";
import { RELEASE_CODES } from "./codes/release.ts";
import { TARBALL_CODES } from "./codes/tarball.ts";
import { TEST_CODES } from "./codes/tests.ts";
import { WORKFLOW_CODES } from "./codes/workflow.ts";

export { LEVELS, type Level } from "./codes/entry.ts";

export const CODES = {
  ...MACHINE_CODES,
  ...PREREQ_CODES,
  ...NEIGHBOUR_CODES,
  ...BUILD_CODES,
  ...CAUSE_CODES,
  ...TEST_CODES,
  ...CHANGE_CODES,
  ...TARBALL_CODES,
  ...CONTENT_CODES,
  ...OTHER_MACHINE_CODES,
  ...PORTABILITY_CODES,
  ...BUNDLE_CODES,
  ...RELEASE_CODES,
  ...WORKFLOW_CODES,
};

export type Code = keyof typeof CODES;
