// What a condition of other people's machines is, and what one may know to make itself.

import type { Code, Level } from "../../findings/codes.ts";
import type { Finding } from "../../findings/finding.ts";
import type { Perl } from "../../perl/find.ts";
import type { Prereq } from "../../project/requirement.ts";
import type { SpawnContext } from "../../system/child.ts";
import type { Env } from "../../system/platform.ts";
import type { Change, Tried } from "../trial.ts";

/** What a finding says of a failure under a condition. */
export interface Blame {
  code: Code;
  level?: Level;
  /** Ends "Passes here, but fails when …". */
  when: string;
  /** A shell command that shows the failure. `prove` is the one that passes, and `file` the test, quoted. */
  show(prove: string, file: string): string;
  module?: string;
}

export interface Condition extends Change, Blame {
  /** As the report lists it. */
  name: string;
  /** It excludes another condition, and is worth a further run where the source matches this. */
  further?: RegExp;
  /** The hash seed and HOME stay as they are while the others are halved. A schedule bears on no single file. */
  role?: "seed" | "home" | "schedule";
  /** Looks at a failure that this condition brought about. Undefined if it was only the imitation's fault. */
  refine?(failure: Finding, tried: Tried): Partial<Blame> | undefined;
}

export interface Untried {
  name: string;
  why: string;
}

export interface Surroundings extends SpawnContext {
  perl: Perl;
  env: Env;
  prefix: string;
  prereqs: Prereq[];
  /** Folders: for what later runs may use again, and for this run's trials. */
  toolCache: string;
  place: string;
  /** The same for the same shipped code. */
  digest: string;
  /** Whether any shipped code, less its comments and POD, matches. */
  mentions(pattern: RegExp): boolean;
  /** Whether the distribution orders its tests with a rules file. */
  hasRules: boolean;
  /** How many test files may run at once; 1 where the user said so. */
  jobs: number;
  /** Modules that a check has named already. It may fill until the tests start. */
  reported: Set<string>;
}

type Offer = (Condition | Untried)[];

/** Gives nothing for a condition that this machine has anyway, or that this Perl cannot have. */
export type ConditionMaker = (surroundings: Surroundings) => Offer | Promise<Offer>;

/** The `apply` and `show` of a condition that only sets variables. `shown` are those that a user needs to type. */
export function setting(variables: Env, shown: Env = variables): Pick<Condition, "apply" | "show"> {
  const words = Object.entries(shown).flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`));
  return { apply: ({ env }) => Object.assign(env, variables), show: (prove) => `${words.join(" ")} ${prove}` };
}
