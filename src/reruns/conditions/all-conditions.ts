// The list of conditions.

import type { Condition, ConditionInputs, ConditionMaker, Untried } from "./condition.ts";
import { declaredOnly } from "./declared-only.ts";
import { home } from "./empty-home.ts";
import { gitSettings } from "./git-settings.ts";
import { hashOrders } from "./hash-order.ts";
import { heapChecks } from "./heap-checks.ts";
import { locales } from "./locale.ts";
import { macTemp } from "./mac-temp.ts";
import { nextYear } from "./next-year.ts";
import { noClone } from "./no-clone.ts";
import { noColor } from "./no-color.ts";
import { noDot } from "./no-dot.ts";
import { noNetwork } from "./no-network.ts";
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
  noNetwork,
  heapChecks,
  timeZones,
  locales,
  noDot,
  otherPerl,
  ordinaryUser,
  noClone,
  oddPath,
  macTemp,
  umasks,
  perlUnicode,
  noColor,
  gitSettings,
  nextYear,
  hashOrders,
  home,
  schedules,
];

const rankOf = (offer: Condition | Untried) => Number("isNamedLast" in offer);

export const makeConditions = async (inputs: ConditionInputs): Promise<(Condition | Untried)[]> =>
  (await Promise.all(CONDITIONS.map((make) => make(inputs)))).flat().sort((a, b) => rankOf(a) - rankOf(b));
