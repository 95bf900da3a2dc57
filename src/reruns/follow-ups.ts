// Runs again the few files for which the first run could not settle a condition. Most suites have none.

import { hasFailed, type TestFile } from "../diagnose/test-file.ts";
import { isError } from "../findings/finding.ts";
import { explainRun } from "../testing/run-tests.ts";
import { type BlamedTest, causeOf } from "./condition-findings.ts";
import { ConditionSearch, type SearchSettings } from "./condition-search.ts";
import type { Condition } from "./conditions/condition.ts";
import { type BoundPort, heldPort, numberOf, whileHeld } from "./conditions/held-port.ts";
import { runningAt } from "./rerun.ts";
import type { ShippedText } from "./shipped-text.ts";
import { byName, type TimedReruns } from "./timed-reruns.ts";

/** These reruns are for files that passed, so each kind gets little time. */
const MOST_SECONDS = 10;
const MOST_PORTS = 4;

/** Returns a filter that takes the files that passed, for as long as their times fit. */
function withinTime(): (test: TestFile) => boolean {
  let left = MOST_SECONDS;
  return (test) => {
    if (hasFailed(test) || test.cutOff || test.seconds > left) return false;
    left -= test.seconds;
    return true;
  };
}

/** The files that fail twice while a port that they bound is held, and then pass when it is free. */
export async function blameFixedPorts(
  all: BoundPort[],
  reruns: TimedReruns,
  conditions: Condition[],
  text: ShippedText,
) {
  const base = conditions.filter(({ role, code }) => role === "seed" || role === "home" || code === "needs-network");
  const fits = withinTime();
  const blamed: BlamedTest[] = [];
  const named = (pattern: RegExp) => Number(text.mentions(pattern));
  const ports = all.toSorted((a, b) => named(numberOf(b)) - named(numberOf(a)));
  for (const bound of ports.slice(0, MOST_PORTS)) {
    const running = runningAt(bound.times, reruns.suite.first).sort(byName);
    const naming = running.filter(({ name }) => numberOf(bound).test(text.textOf(name)));
    const open = (naming.length ? naming : running).filter((test) => !blamed.some(({ name }) => name === test.name));
    for (const test of open.filter(fits)) {
      const failure = await whileHeld(bound, async () => {
        if ((await reruns.failing([test], base)).length === 0) return undefined;
        const errors = await reruns.run([test], base, (run, { sources }) =>
          explainRun(run, sources).findings.filter(isError),
        );
        return errors.find(({ code }) => code === "test-failed") ?? errors[0];
      });
      if (failure && (await reruns.failing([test], base)).length === 0)
        blamed.push({ name: test.name, blame: heldPort(bound), failure, cause: causeOf(test.name, failure) });
    }
  }
  return blamed;
}

/** Tries each condition that asks for it on those of `didLess` that it names, where no other condition makes them skip. */
export async function blameSkipped(
  didLess: TestFile[],
  reruns: TimedReruns,
  conditions: Condition[],
  settings: SearchSettings,
) {
  const blamed: BlamedTest[] = [];
  for (const condition of conditions) {
    const tests = didLess.filter(({ name }) => condition.alsoAlone?.(name)).filter(withinTime());
    if (tests.length === 0) continue;
    const tried = [...conditions.filter(({ role }) => role === "home"), condition];
    await reruns.run(tests, tried, async (run, { sources }) => {
      const search = new ConditionSearch(
        reruns,
        { run: explainRun(run, sources), sources, conditions: tried },
        settings,
      );
      await search.search();
      blamed.push(...search.blamed.filter(({ blame }) => blame.code === "certificate-expires"));
    });
  }
  return blamed;
}
