// Judges an edit by what the toolchain declares before and after it.

import type { Declaration } from "../findings/fix.ts";
import { joinRanges, type Prereq } from "../project/requirement.ts";
import { INSTALLED_BY } from "./phases.ts";
import { isEnough } from "./style.ts";

/** A builder lists itself, or stops doing so, by which of its arguments are given. */
const BUILDER = /^(ExtUtils::MakeMaker|Module::Build)$/;

const keyOf = ({ feature = "", phase, relation, module }: Prereq) => [feature, phase, relation, module].join(" ");
const floorOf = ({ range }: Prereq) => /(?:^|, )(?:>=?|==) (\S+?)(?:,|$)/.exec(joinRanges(range))?.[1] ?? "0";

/**
 * Whether `after` is `before` with the declarations made, and with nothing else changed. `mayGrow` allows more: a key
 * that is now spelt right may bring a list that had no effect.
 */
export function isOldPlusNew(before: Prereq[], after: Prereq[], declarations: Declaration[], mayGrow = false): boolean {
  const named = new Set(declarations.map(({ module }) => module));
  const isKept = (old: Prereq) =>
    (BUILDER.test(old.module) && floorOf(old) === "0") ||
    after.some(
      (now) =>
        keyOf(now) === keyOf(old) &&
        (joinRanges(now.range) === joinRanges(old.range) ||
          (named.has(old.module) && isEnough(floorOf(now), floorOf(old)))),
    );
  const known = new Set(before.map(keyOf));
  const isExpected = (now: Prereq) =>
    mayGrow || known.has(keyOf(now)) || named.has(now.module) || BUILDER.test(now.module);
  const isMade = ({ module, phase, version }: Declaration) =>
    after.some(
      (now) =>
        now.module === module &&
        now.relation === "requires" &&
        !now.feature &&
        INSTALLED_BY[phase].some((each) => each === now.phase) &&
        isEnough(floorOf(now), version),
    );
  return before.every(isKept) && after.every(isExpected) && declarations.every(isMade);
}
