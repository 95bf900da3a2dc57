// Condition: next year's date. helpers/hooks/clock.c moves the clock.

import type { Env } from "../../system/platform.ts";
import { certificatesRunningOut, isNamedIn } from "./certificates.ts";
import type { Condition, ConditionMaker } from "./condition.ts";
import { compileHook, preloading } from "./preload.ts";

/** 53 weeks: always in a later year, on the same day of the week, and at the same time of day. */
export const SECONDS_AHEAD = 371 * 24 * 3600;
/** Matches `localtime`, `time()` and `DateTime->now`, but not `$self->{time}` or `gmtime 0`. */
const CALLS = String.raw`(?<![\w$@%{'"-])(time|(local|gm)time(?![\s(]*\d))\b(?!\s*=>)|gettimeofday|\$\^T|\bdate\b`;
const READS_CLOCK = new RegExp(String.raw`${CALLS}|\bDateTime\b|\b(Date|Time)::|Cookie|JWT|[Ee]xpir|\bgpg\b|GnuPG`);

const name = "next year";

/** The variables that put a command's clock ahead. */
export const withClockAhead = (library: string, env: Env, seconds = SECONDS_AHEAD): Env => ({
  ...preloading(env, library),
  DIST_BUILD_CLOCK: String(seconds),
});

export const nextYear: ConditionMaker = async (inputs) => {
  const { text } = inputs;
  const certificates = certificatesRunningOut(text, SECONDS_AHEAD);
  const library =
    certificates.length || text.mentions(READS_CLOCK)
      ? await compileHook("clock", inputs)
      : { why: "nothing in the code reads the clock" };
  if (typeof library !== "string") return [{ name, ...library }];
  // The kernel would wait a year for such a time.
  if (text.mentions(/_timedwait|(dequeue|down)_timed|TIMER_ABSTIME/))
    return [{ name, why: "the code waits until a given time" }];
  const condition: Condition = {
    code: "depends-on-date",
    name,
    when: "the date is a year and six days later",
    env: ({ env }) => withClockAhead(library, env),
    // A test that compares our clock with one that we cannot move, such as a database's, fails an hour ahead too.
    control: { env: ({ env }) => withClockAhead(library, env, 3600) },
    alsoAlone: certificates.length
      ? (test) => certificates.some((each) => isNamedIn(text.textOf(test), each))
      : undefined,
    execFlags: ["--next-year"],
    show: (prove) => prove,
    refine({ message }, _sandbox, test) {
      const source = text.textOf(test);
      const named = certificates.filter((each) => each.file === test || isNamedIn(source, each));
      const [found] = named.length || !/certificate|\b(SSL|TLS)\b/i.test(`${message} ${source}`) ? named : certificates;
      return found
        ? {
            code: "certificate-expires",
            when: `the certificate in ${found.file} has expired, which it does on ${found.lastDay}`,
          }
        : {};
    },
  };
  return [condition];
};
