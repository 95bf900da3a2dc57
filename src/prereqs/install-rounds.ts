// Runs an installer until a prefix meets some requirements.

import { Failure, type Finding } from "../findings/finding.ts";
import { describeRequirement, type Requirement } from "../project/requirement.ts";
import type { Runner } from "../system/runner.ts";
import { count, listSome } from "../system/text.ts";
import { findMissing, type Missing, type ModuleSearch, notInstalled } from "./missing.ts";

/**
 * A second round is for what only an install reveals: a bundle's members, or an indirect pin.
 * `first` is what is missing now, where that is known. `install` resolves to why it failed.
 */
export async function installInRounds(
  requirements: Requirement[],
  search: ModuleSearch,
  install: (missing: Missing[]) => Promise<Finding[]>,
  runner: Runner,
  first?: Missing[],
): Promise<void> {
  const tried = new Set<string>();
  let missing = first ?? (await findMissing(requirements, search));
  while (missing.length > 0) {
    const names = missing.map(describeRequirement);
    if (names.every((name) => tried.has(name)))
      throw new Failure(notInstalled(missing, search, "the installer reported no error"));
    for (const name of names) tried.add(name);
    runner.log(`Installing ${count(missing.length, "module")}: ${listSome(names, 30)}`);
    const findings = await install(missing);
    if (findings.length) throw new Failure(findings);
    missing = await findMissing(requirements, search);
  }
}
