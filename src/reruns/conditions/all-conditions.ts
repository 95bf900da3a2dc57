// The list of conditions.

import type { Condition, ConditionInputs, ConditionMaker, Untried } from "./condition.ts";
import { declaredOnly } from "./declared-only.ts";
import { home } from "./empty-home.ts";
import { hashOrders } from "./hash-order.ts";
import { locales } from "./locale.ts";
import { noClone } from "./no-clone.ts";
import { noDot } from "./no-dot.ts";
import { oddPath } from "./odd-path.ts";
import { ordinaryUser } from "./ordinary-user.ts";
import { otherPerl } from "./other-perl.ts";
import { perlUnicode } from "./perl-unicode.ts";
import { schedules } from "./schedule.ts";
import { timeZones } from "./time-zone.ts";
import { umasks } from "./umask.ts";

/** Where a test fails under several, the earliest is named. */
const CONDITIONS: ConditionMaker[] = [
  declaredOnly,
  timeZones,
  locales,
  noDot,
  otherPerl,
  ordinaryUser,
  noClone,
  oddPath,
  umasks,
  perlUnicode,
  hashOrders,
  home,
  schedules,
];

export const makeConditions = async (inputs: ConditionInputs): Promise<(Condition | Untried)[]> =>
  (await Promise.all(CONDITIONS.map((make) => make(inputs)))).flat();
