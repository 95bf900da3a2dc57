// Finds, for test files that failed under many conditions at once, the one to blame.

import { quote } from "shlex";
import type { TestFile } from "../diagnose/test-file.ts";
import { hasFailed, isUnfinished } from "../diagnose/test-file.ts";
import type { Finding } from "../findings/finding.ts";
import type { TestRun } from "../testing/run-tests.ts";
import { hasPassed } from "../testing/run-tests.ts";
import type { Condition } from "./conditions/condition.ts";
import { REVERSED } from "./conditions/schedule.ts";
import type { Laboratory } from "./laboratory.ts";
import { alsoFailing } from "./laboratory.ts";
import { errorOf, ranBeside, unsteady } from "./parallel-failures.ts";

/** How many files of one condition get a finding on their own line. */
const MOST_PLACES = 3;

const without = (tests: TestFile[], others: TestFile[]) => tests.filter((test) => !others.includes(test));

/** The search over one run's failures. It keeps what it has found, as its time may end at any step. */
export class Narrowing {
  readonly findings: Finding[] = [];
  /** Files that are not shown to pass in the tarball at all. */
  unproven: TestFile[];
  /** The hash seed and the empty HOME: with them a rerun is repeatable, and leaves the real HOME alone. */
  private readonly base: Condition[];
  private readonly varied: Condition[];

  constructor(
    private readonly lab: Laboratory,
    private readonly run: TestRun,
    private readonly conditions: Condition[],
    private readonly otherSeeds: Condition[],
  ) {
    this.unproven = run.files.filter(hasFailed);
    this.base = conditions.filter(({ role }) => role === "seed" || role === "home");
    this.varied = conditions.filter(({ role }) => !role);
  }

  async search(): Promise<void> {
    const failed = this.unproven;
    const plainly = await this.lab.failing(failed, this.base);
    this.unproven = plainly;
    for (const test of plainly.slice(0, MOST_PLACES)) await this.blameBase(test);

    const bySchedule: TestFile[] = [];
    let pending = without(failed, plainly);
    for (let test = pending.shift(); test; test = pending.shift()) {
      const [fails] = await this.lab.failing([test], [...this.base, ...this.varied]);
      if (fails) pending = await this.blame(test, await this.halve(test, this.varied, []), pending);
      else bySchedule.push(test);
    }
    if (bySchedule.length) await this.blameSchedule(bySchedule);
  }

  /** The fewest of `suspects` with which, and with `kept`, the test fails. It is known to fail with them all. */
  private async halve(test: TestFile, suspects: Condition[], kept: Condition[]): Promise<Condition[]> {
    if (suspects.length <= 1) return suspects;
    const halves = [suspects.slice(0, suspects.length >> 1), suspects.slice(suspects.length >> 1)] as const;
    for (const half of halves) {
      const failing = await this.lab.failing([test], [...this.base, ...kept, ...half]);
      if (failing.length) return this.halve(test, half, kept);
    }
    const first = await this.halve(test, halves[0], [...kept, ...halves[1]]);
    return [...first, ...(await this.halve(test, halves[1], [...kept, ...first]))];
  }

  /** Confirms the blame, and returns those of `pending` that it does not explain too. */
  private async blame(test: TestFile, culprits: Condition[], pending: TestFile[]): Promise<TestFile[]> {
    const last = culprits.at(-1);
    const joint = last && culprits.length > 1 ? [...culprits.slice(0, -1), together(last, culprits)] : culprits;
    const conditions = [...this.base, ...joint];
    const verdict = await this.lab.confirm(test, conditions);
    if (verdict === "our fault") return pending;
    if (verdict === "passed" || (await this.lab.failing([test], this.base)).length) {
      this.findings.push(...unsteady([test], { ...this.lab.suite, first: this.run }, "under the same conditions"));
      return pending;
    }
    const index = this.findings.push(verdict) - 1;
    const alike = await this.lab.failing(pending, conditions);
    const own = alike.slice(0, MOST_PLACES - 1);
    this.findings[index] = alsoFailing(verdict, without(alike, own));
    for (const other of own) {
      const found = await this.lab.confirm(other, conditions);
      if (typeof found !== "string") this.findings.push(found);
    }
    return without(pending, alike);
  }

  /** A file that fails with the seed and the empty HOME alone: one of them is to blame, or the tarball is. */
  private async blameBase(test: TestFile): Promise<void> {
    if (this.run.diagnoses.get(test)?.isCertain && !this.mayReadHome(test)) return;
    const [seed, home] = ["seed", "home"].map((role) => this.base.filter((condition) => condition.role === role));
    const seeds = seed?.length ? [[], ...this.otherSeeds.map((other) => [other])] : [];
    const attempts = [
      ...seeds.map((other) => ({ passing: [...(home ?? []), ...other], blamed: [...(home ?? []), ...(seed ?? [])] })),
      { passing: seed ?? [], blamed: [...(seed ?? []), ...(home ?? [])] },
    ];
    let hasPassedOnce = false;
    for (const { passing, blamed } of attempts) {
      if ((await this.lab.failing([test], passing)).length) continue;
      hasPassedOnce = true;
      this.unproven = without(this.unproven, [test]);
      const verdict = await this.lab.confirm(test, blamed);
      if (typeof verdict === "string") break;
      if ((await this.lab.failing([test], passing)).length) continue;
      this.findings.push(verdict);
      return;
    }
    if (hasPassedOnce)
      this.findings.push(...unsteady([test], { ...this.lab.suite, first: this.run }, "in a fresh copy"));
  }

  private mayReadHome(test: TestFile): boolean {
    return /HOME|~\//.test(this.lab.suite.sources.textOf(test.name));
  }

  /** Files that pass by themselves under every condition. */
  private async blameSchedule(tests: TestFile[]): Promise<void> {
    let pending = tests;
    const schedules = this.conditions.filter(({ role }) => role === "schedule");
    for (const condition of schedules.toReversed()) {
      const [first] = pending;
      if (!first) return;
      const isOrder = condition === REVERSED;
      const last = this.run.files.findLastIndex((test) => pending.includes(test));
      const earlier = this.run.files.slice(0, last + 1).filter(({ folder }) => folder === first.folder);
      // Both groups are in the order in which they started.
      const group = isOrder ? earlier : ranBeside(pending, this.run);
      const changes = isOrder ? this.base : [...this.base, condition];
      const failsIn = async () => {
        const tried = await this.lab.run(group, changes);
        return group.filter(
          (test) => !hasPassed(tried, test.name) && (pending.includes(test) || (!isOrder && !hasFailed(test))),
        );
      };
      if (group.length < 2 || (await failsIn()).length === 0) continue;
      const twice = await failsIn();
      if (twice.length === 0) continue;
      // Of two files that collide, either may lose.
      const [named = first, ...others] = isOrder ? twice : pending.toSorted((a, b) => (a.name < b.name ? -1 : 1));
      this.findings.push(alsoFailing(this.lab.findingFor(named, condition, errorOf(named, this.run)), others));
      pending = without(pending, [named, ...others]);
    }
    // It ran under more load than it is used to, so this is no more than a hint, and none where our limit stopped it.
    const ended = pending.filter((test) => !isUnfinished(test));
    const flaky = unsteady(ended, { ...this.lab.suite, first: this.run }, "under the same conditions");
    this.findings.push(...flaky.map((item) => ({ ...item, level: "notice" as const })));
  }

  /** For files that fail alone, where the whole suite in its usual order has passed. */
  async blameMissingPredecessors(inOrder: TestFile[]): Promise<void> {
    const [test, ...others] = inOrder.filter(({ name }) => this.unproven.some((each) => each.name === name));
    const failed = this.unproven.find(({ name }) => name === test?.name);
    if (!test || !failed || !this.conditions.includes(REVERSED)) return;
    const group = inOrder.slice(0, inOrder.indexOf(test) + 1).filter(({ folder }) => folder === test.folder);
    if (group.length < 2 || !hasPassed(await this.lab.run(group, this.base), test.name)) return;
    const alone = {
      ...REVERSED,
      when: "it runs before the files that usually precede it",
      show: (prove: string) => prove,
    };
    this.findings.push(alsoFailing(this.lab.findingFor(test, alone, errorOf(failed, this.run)), others));
  }
}

/** Several conditions of which none is enough alone, under the code of one. */
const together = (last: Condition, all: Condition[]): Condition => ({
  ...last,
  level: "notice",
  when: all.map(({ when }) => when).join(", and "),
  show: (prove, file) => all.reduce((command, { show }) => show(`sh -c ${quote(command)}`, file), prove),
});
