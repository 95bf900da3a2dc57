// Condition: a time zone far from UTC, on either side.

import type { Platform } from "../../system/platform.ts";
import { isFile } from "../../system/text.ts";
import type { ConditionMaker } from "./condition.ts";
import { setting } from "./condition.ts";

const FUNCTIONS = "local_?time|timelocal|mktime|strftime|tzset";
const MODULES = String.raw`\bDateTime\b|\bDate::|\bTime::(?!HiRes)`;
const WORDS = String.raw`\bTZ\b|time_?zone|\bdate\b`;
/** Matches `localtime`, `Time::Piece` and `$ENV{TZ}`. */
const USES_LOCAL_TIME = new RegExp(`${FUNCTIONS}|${MODULES}|${WORDS}`, "i");

/** Modules that read the zone's name need a real one. A rule is used where the machine has no database of zones. */
const zone = (platform: Platform, name: string, rule: string) =>
  setting(platform, { TZ: !platform.windows && isFile(`/usr/share/zoneinfo/${name}`) ? name : rule });

export const timeZones: ConditionMaker = ({ platform }) => [
  {
    code: "depends-on-time-zone",
    name: "a time zone west of UTC",
    when: "the time zone is west of UTC, with daylight saving",
    ...zone(platform, "America/Adak", platform.windows ? "AAA10BBB" : "AAA10BBB,M3.2.0,M11.1.0"),
  },
  {
    code: "depends-on-time-zone",
    name: "a time zone far east of UTC",
    when: "the time zone is far east of UTC",
    further: USES_LOCAL_TIME,
    ...zone(platform, "Pacific/Tongatapu", "AAA-13"),
  },
];
