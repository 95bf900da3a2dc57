// Condition: a time zone far from UTC, on either side.

import { isFile } from "../../system/text.ts";
import type { ConditionMaker } from "./condition.ts";
import { setting } from "./condition.ts";

const FUNCTIONS = "local_?time|timelocal|mktime|strftime|tzset";
const MODULES = String.raw`\bDateTime\b|\bDate::|\bTime::(?!HiRes)`;
const WORDS = String.raw`\bTZ\b|time_?zone|\bdate\b`;
/** Matches `localtime`, `Time::Piece` and `$ENV{TZ}`. */
const USES_LOCAL_TIME = new RegExp(`${FUNCTIONS}|${MODULES}|${WORDS}`, "i");

/** Modules that read the zone's name need a real one. A rule in its place needs no database. */
const zone = (name: string, rule: string) => setting({ TZ: isFile(`/usr/share/zoneinfo/${name}`) ? name : rule });

export const timeZones: ConditionMaker = ({ platform }) => [
  {
    code: "depends-on-time-zone",
    name: "a time zone west of UTC",
    when: "the time zone is west of UTC, with daylight saving",
    ...zone("America/Adak", platform.windows ? "AAA10BBB" : "AAA10BBB,M3.2.0,M11.1.0"),
  },
  {
    code: "depends-on-time-zone",
    name: "a time zone far east of UTC",
    when: "the time zone is far east of UTC",
    further: USES_LOCAL_TIME,
    ...zone("Pacific/Tongatapu", "AAA-13"),
  },
];
