// What a condition of other people's machines is, and what it is made from.

import type { Code, Level } from "../../findings/codes.ts";
import type { Finding } from "../../findings/finding.ts";
import type { Perl } from "../../perl/find.ts";
import type { Prereq } from "../../project/requirement.ts";
import type { SpawnContext } from "../../system/child.ts";
import type { Env, Platform } from "../../system/platform.ts";
import type { SandboxChange } from "../change.ts";
import type { Sandbox } from "../sandbox.ts";
import type { ShippedText } from "../shipped-text.ts";

/** What a finding says of a failure under a condition. */
export interface Blame {
  code: Code;
  level?: Level;
  /** Completes "It passes here, but fails when …". */
  when: string;
  /**
   * A command that shows the failure: for PowerShell on Windows, and for sh elsewhere. `prove` is one that passes.
   * `isInExec` tells that it will run under `dist-build exec`.
   */
  show(prove: string, quotedFile: string, isInExec?: boolean): string;
  /** The command shows it only under `dist-build exec` with these flags. */
  execFlags?: string[];
  module?: string;
}

export interface Condition extends SandboxChange, Blame {
  /** As the report lists it. */
  name: string;
  /** It excludes another condition, so it gets a further run, of the files whose code matches this. */
  further?: RegExp;
  /** The hash seed and HOME stay fixed while the other conditions are searched. A schedule needs several files. */
  role?: "seed" | "home" | "schedule";
  /** Corrects the finding for a failure that it caused. Undefined if a real machine would not fail in that way. */
  refine?(failure: Finding, sandbox: Sandbox, test: string): Partial<Blame> | undefined;
  /** The same imitation, without the thing that it imitates. A file that also fails under this is not blamed. */
  control?: SandboxChange;
  /** Picks the files to try it on alone, if they skipped tests under the other conditions. */
  alsoAlone?(test: string): boolean;
  /** It is blamed only for what no other condition explains. */
  isNamedLast?: boolean;
}

export interface Untried {
  name: string;
  why: string;
}

export interface ConditionInputs extends SpawnContext {
  perl: Perl;
  env: Env;
  prefix: string;
  prereqs: Prereq[];
  /** A folder for what later runs may use again. */
  toolCache: string;
  /** The folder of this run's sandboxes. */
  place: string;
  text: ShippedText;
  /** How many test files may run at once. */
  jobs: number;
}

/** Gives nothing for a condition that this machine already has, and `Untried` for one that cannot work here. */
export type ConditionMaker = (inputs: ConditionInputs) => (Condition | Untried)[] | Promise<(Condition | Untried)[]>;

/** The `env` and `show` of a condition that only sets variables. `shown` are those that a user needs to type. */
export function setting({ windows }: Platform, env: Env, shown: Env = env): Pick<Condition, "env" | "show"> {
  const words = Object.entries(shown).map(([name, value]) =>
    windows ? `$env:${name}='${value}';` : `${name}=${value}`,
  );
  return { env, show: (prove) => `${words.join(" ")} ${prove}` };
}

/** PowerShell that puts the path of a new, empty folder in $d. */
export const NEW_FOLDER = "$d = (mkdir (Join-Path $env:TEMP (New-Guid))).FullName;";
