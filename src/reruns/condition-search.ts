// Finds the condition to blame for each test file that failed under many conditions at once.

import { quote } from "shlex";
import { diagnoseTest } from "../diagnose/failed-test.ts";
import type { Look } from "../diagnose/look.ts";
import type { SourceMap } from "../diagnose/source-map.ts";
import { hasFailed, type TestFile } from "../diagnose/test-file.ts";
import { type Finding, isError } from "../findings/finding.ts";
import { explainRun, type HarnessRun, hasPassed, type TestRun } from "../testing/run-tests.ts";
import { type BlamedTest, causeOf } from "./condition-findings.ts";
import type { Blame, Condition } from "./conditions/condition.ts";
import { REVERSED } from "./conditions/schedule.ts";
import { flakyFindings } from "./flaky.ts";
import { lookAt } from "./look-record.ts";
import { minimise } from "./minimise.ts";
import { ranBeside } from "./rerun.ts";
import type { Sandbox } from "./sandbox.ts";
import { byName, type TimedReruns } from "./timed-reruns.ts";

/** How many causes under one condition get a finding of their own. Files with other causes are named in the first. */
const MOST_CAUSES = 3;
/** After this many files that fail with any hash seed and HOME, the tarball itself is probably at fault. */
const MOST_MISSES = 3;

export interface SearchSettings {
  otherSeeds: Condition[];
  secondLook: boolean;
}

const without = (tests: TestFile[], others: TestFile[]) => tests.filter((test) => !others.includes(test));

/** The search through one run's failures. It keeps what it has found, because its time may end at any step. */
export class ConditionSearch {
  readonly blamed: BlamedTest[] = [];
  readonly flaky: Finding[] = [];
  /** The failed files that the search has not finished with. */
  readonly left: Set<TestFile>;
  /** The failed files that have not passed in any copy of the tarball. */
  readonly unproven: Set<TestFile>;
  /** The hash seed and the empty HOME. They make a rerun repeatable, and keep it out of the real HOME. */
  private readonly base: Condition[];

  constructor(
    private readonly reruns: TimedReruns,
    private readonly failed: { run: TestRun; sources: SourceMap; conditions: Condition[] },
    private readonly settings: SearchSettings,
  ) {
    this.left = new Set(failed.run.files.filter(hasFailed).sort(byName));
    this.unproven = new Set(this.left);
    this.base = [...this.withRole("seed"), ...this.withRole("home")];
  }

  async search(): Promise<void> {
    const all = [...this.left];
    const underBase = await this.reruns.failing(all, this.base);
    for (const test of without(all, underBase)) this.unproven.delete(test);
    let misses = 0;
    for (const test of underBase)
      if (this.left.has(test) && misses < MOST_MISSES && !(await this.blameBase(test, underBase))) misses++;

    const varied = without(all, underBase);
    const passAlone: TestFile[] = [];
    for (const test of varied) {
      if (!this.left.has(test)) continue;
      const probe = async (made: Condition[]) =>
        (await this.fails(test, [...this.base, ...made])) ? "fails" : "passes";
      const { fewest } = await minimise(this.withRole(undefined), probe, { wanted: "fails" });
      const failing = fewest && [...this.base, ...together(fewest, this.reruns.suite.built.buildDir.platform.windows)];
      if (!failing) passAlone.push(test);
      else if (!(await this.blame(test, failing, this.base, without(varied, passAlone)))) this.recordFlaky([test]);
    }
    await this.blameSchedule(passAlone);
  }

  /** For files that fail alone, after the whole suite has passed in `usual`, in its usual order. */
  async blameMissingPredecessors(usual: HarnessRun): Promise<void> {
    const inOrder = usual.files.flatMap(({ name }) => this.failed.run.files.find((test) => test.name === name) ?? []);
    const [test, ...others] = inOrder.filter((each) => this.unproven.has(each));
    if (!test || !this.failed.conditions.includes(REVERSED)) return;
    const group = inOrder.slice(0, inOrder.indexOf(test) + 1).filter(({ folder }) => folder === test.folder);
    if (group.length < 2 || !(await this.reruns.run(group, this.base, (run) => hasPassed(run, test.name)))) return;
    const when = "it runs before the files that usually come before it";
    this.record([test, ...others], {
      blame: { ...REVERSED, when, show: (prove) => prove },
      failure: this.errorOf(test),
    });
  }

  private withRole = (wanted: Condition["role"]) => this.failed.conditions.filter(({ role }) => role === wanted);
  private errorOf = (test: TestFile) => this.failed.run.diagnoses.get(test)?.causes.find(isError);
  private fails = async (test: TestFile, made: Condition[]) => (await this.reruns.failing([test], made)).length > 0;

  /** The files share one finding. */
  private record(tests: TestFile[], found: { blame: Blame; failure?: Finding; cause?: string }) {
    const shared = { ...found, cause: found.cause ?? causeOf(tests[0]?.name ?? "", found.failure) };
    this.blamed.push(...tests.map(({ name }) => ({ ...shared, name })));
    for (const test of tests) this.left.delete(test);
    return shared;
  }

  private recordFlaky(tests: TestFile[], level?: "notice"): void {
    this.flaky.push(...flakyFindings(tests, this.failed.sources, level));
    for (const test of tests) this.left.delete(test);
  }

  /** Those of `tests` that also fail when each condition that has a control is replaced by it. */
  private async onlyImitated(tests: TestFile[], conditions: Condition[]): Promise<TestFile[]> {
    const controls = conditions.map((each) => each.control ?? each);
    return conditions.some(({ control }) => control) ? this.reruns.failing(tests, controls) : [];
  }

  /** Runs `test` under the conditions once more. If it fails again, the last of them is to blame. */
  private confirm(test: TestFile, conditions: Condition[]) {
    const read = (look: Look | undefined, run: HarnessRun, sandbox: Sandbox) => {
      const again = run.files.find(hasFailed);
      if (!again) return "passed";
      const causes = diagnoseTest(again, sandbox.sources, look).causes.filter(isError);
      const failure =
        causes.find(({ code }) => code === "test-failed") ?? causes[0] ?? explainRun(run, sandbox.sources).findings[0];
      const condition = conditions.at(-1);
      const refined = failure && (condition?.refine ? condition.refine(failure, sandbox, test.name) : {});
      return refined && condition ? { blame: { ...condition, ...refined }, failure } : "not real";
    };
    if (this.settings.secondLook) return lookAt(this.reruns.suite, test, this.reruns.request([test], conditions), read);
    return this.reruns.run([test], conditions, (run, sandbox) => read(undefined, run, sandbox));
  }

  /**
   * Confirms that `test` fails with `failing` and passes with `passing`, and blames the difference. Then does the same for
   * those of `others` that behave alike. Resolves to false if it cannot be confirmed.
   */
  private async blame(test: TestFile, failing: Condition[], passing: Condition[], others: TestFile[]) {
    const found = (await this.onlyImitated([test], failing)).length ? "not real" : await this.confirm(test, failing);
    if (found === "not real") return this.left.delete(test);
    if (found === "passed" || (await this.fails(test, passing))) return false;
    const first = this.record([test], found);
    const firstCause = (each: TestFile) => causeOf(each.name, this.errorOf(each));
    const byCause = new Map([[firstCause(test), first]]);
    // Half of it is known already: they fail with the seed and HOME alone, or they pass with them.
    const open = others.filter((other) => this.left.has(other));
    const isBase = passing !== this.base;
    const failed = await this.reruns.failing(open, isBase ? passing : failing);
    const imitated = isBase ? [] : await this.onlyImitated(failed, failing);
    for (const other of imitated) this.left.delete(other);
    for (const other of isBase ? without(open, failed) : without(failed, imitated)) {
      this.unproven.delete(other);
      const known = byCause.get(firstCause(other)) ?? (byCause.size < MOST_CAUSES ? undefined : first);
      const own = known ?? (await this.confirm(other, failing));
      if (own === "passed") this.recordFlaky([other]);
      else if (own === "not real") this.left.delete(other);
      else if (known) this.record([other], known);
      else byCause.set(firstCause(other), this.record([other], own));
    }
    return true;
  }

  /** For a file that fails with only the seed and the empty HOME. False if it also fails without them. */
  private async blameBase(test: TestFile, others: TestFile[]): Promise<boolean> {
    const isCertain = this.failed.run.diagnoses.get(test)?.isCertain;
    const mayDepend = !isCertain || /HOME|~\//.test(this.failed.sources.textOf(test.name));
    const [seed, home] = [this.withRole("seed"), this.withRole("home")];
    const seeds = seed.length ? [[], ...this.settings.otherSeeds.map((other) => [other])] : [];
    const attempts = seeds.map((other) => ({ passing: [...home, ...other], failing: [...home, ...seed] }));
    for (const { passing, failing } of mayDepend ? [...attempts, { passing: seed, failing: this.base }] : []) {
      if (await this.fails(test, passing)) continue;
      this.unproven.delete(test);
      if (await this.blame(test, failing, passing, others)) return true;
    }
    if (!this.unproven.has(test)) this.recordFlaky([test]);
    this.left.delete(test);
    return !this.unproven.has(test);
  }

  /** For files that pass alone under every condition. */
  private async blameSchedule(tests: TestFile[]): Promise<void> {
    const { run } = this.failed;
    const open = () => tests.filter((test) => this.left.has(test));
    for (const condition of this.withRole("schedule").toReversed()) {
      const pending = open();
      const isOrder = condition === REVERSED;
      const last = run.files.findLastIndex((test) => pending.includes(test));
      const earlier = run.files.slice(0, last + 1).filter(({ folder }) => folder === pending[0]?.folder);
      // Both groups are in the order in which their files started.
      const group = isOrder ? earlier : ranBeside(pending, run);
      // Of two files that collide, either may fail.
      const watched = group.filter((test) => pending.includes(test) || (!isOrder && !hasFailed(test)));
      const failing = () =>
        this.reruns.run(group, isOrder ? this.base : [...this.base, condition], (again) =>
          watched.filter(({ name }) => !hasPassed(again, name)),
        );
      const twice = group.length > 1 && (await failing()).length > 0 ? await failing() : [];
      const named = isOrder ? twice : pending;
      if (twice.length && named[0]) this.record(named, { blame: condition, failure: this.errorOf(named[0]) });
    }
    // These ran under more load than usual, so they only get a notice.
    this.recordFlaky(open(), "notice");
  }
}

/** Where no condition is enough alone, the last one is worded for all of them. */
function together(all: Condition[], windows: boolean): Condition[] {
  const when = all.map((each) => each.when).join(", and ");
  const nested = (command: string) => (windows ? command : `sh -c ${quote(command)}`);
  const show: Blame["show"] = (prove, ...rest) =>
    all.reduce((command, each) => each.show(nested(command), ...rest), prove);
  const execFlags = all.flatMap((each) => each.execFlags ?? []);
  // Any of them may know that a real machine would not fail.
  const refine: Condition["refine"] = (...failed) => {
    const refined = all.map((each) => (each.refine ? each.refine(...failed) : {}));
    return refined.includes(undefined) ? undefined : { ...refined.at(-1), level: "notice", when };
  };
  return all.map((each, at) => (at > 0 && at === all.length - 1 ? { ...each, when, show, execFlags, refine } : each));
}
