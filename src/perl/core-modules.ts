// Asks which modules are, or were, in Perl's core.

import type { PerlAccess } from "./helper.ts";
import { askPerl } from "./helper.ts";
import { perlNumber } from "./names.ts";

/** A module's time in Perl's core. Releases are numbers like `$]`, and 0 where there is none. */
export interface CoreHistory {
  isCore: boolean;
  since: number;
  removed: number;
}

/** Asks Module::CoreList, in one launch or none. */
export async function coreHistories(access: PerlAccess, modules: string[]): Promise<Map<string, CoreHistory>> {
  const questions = modules.map((module) => [module]);
  const answers = questions.length ? await askPerl(access, "core", questions) : [];
  const release = (text = "") => (text ? perlNumber(text) : 0);
  return new Map(
    modules.map((module, index) => {
      const [isCore, since, removed] = answers[index] ?? [];
      return [module, { isCore: isCore === "1", since: release(since), removed: release(removed) }];
    }),
  );
}
