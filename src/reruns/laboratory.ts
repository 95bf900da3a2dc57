// Answers, within a budget of time, which of some test files fail under some conditions.

import { quote } from "shlex";
import { diagnoseTest } from "../diagnose/failed-test.ts";
import type { TestFile } from "../diagnose/test-file.ts";
import { hasFailed } from "../diagnose/test-file.ts";
import { CODES } from "../findings/codes.ts";
import type { Finding } from "../findings/finding.ts";
import { finding, isError } from "../findings/finding.ts";
import type { Runner } from "../system/runner.ts";
import { listSome } from "../system/text.ts";
import { hasPassed } from "../testing/run-tests.ts";
import type { Blame, Condition } from "./conditions/condition.ts";
import type { Suite } from "./rerun.ts";
import { rerun, secondsOf } from "./rerun.ts";
import { lookAt } from "./second-look.ts";
import type { Change, Tried } from "./trial.ts";
import { freshTemp } from "./trial.ts";

/** The budget is spent, or no copy could be made. */
export class CutShort extends Error {}

export interface LaboratorySettings {
  /** When the search must end, in milliseconds since 1970. */
  deadline: number;
  secondLook: boolean;
  /** Each file's time in the checkout, where it passed. */
  usualSeconds: Map<string, number>;
  /** What to write, and where, to declare a module. */
  howToDeclare(module: string): string;
}

export class Laboratory {
  constructor(
    readonly suite: Suite,
    private readonly settings: LaboratorySettings,
    private readonly runner: Runner,
  ) {}

  secondsFor(tests: TestFile[]): number {
    return tests.reduce(
      (sum, test) => sum + (this.settings.usualSeconds.get(test.name) ?? secondsOf(test, this.suite.first)),
      0,
    );
  }

  private limitFor(tests: TestFile[]) {
    const seconds = this.secondsFor(tests);
    if (Date.now() + seconds * 1000 > this.settings.deadline) throw new CutShort();
    return { seconds: seconds * 3 + 5 };
  }

  async run(tests: TestFile[], changes: Change[]): Promise<Tried> {
    const tried = await rerun(this.suite, tests, [freshTemp, ...changes], this.limitFor(tests), this.runner);
    if (!tried) throw new CutShort();
    return tried;
  }

  /** Those of `tests` that fail. A bail-out or a hang keeps no other file from its turn. */
  async failing(tests: TestFile[], changes: Change[]): Promise<TestFile[]> {
    const group = tests.filter(({ folder }) => folder === tests[0]?.folder);
    if (group.length === 0) return [];
    const tried = await this.run(group, changes);
    const ran = group.filter(({ name }) => !tried.observed || tried.files.some((file) => file.name === name));
    const settled = ran.length ? ran : group;
    const rest = tests.filter((test) => !settled.includes(test));
    return [...settled.filter(({ name }) => !hasPassed(tried, name)), ...(await this.failing(rest, changes))];
  }

  /** Runs `test` under the conditions once more. If it fails again, the finding that blames the last of them. */
  async confirm(test: TestFile, conditions: Condition[]): Promise<Finding | "passed" | "our fault"> {
    const seen = this.settings.secondLook
      ? await lookAt(this.suite, test, [freshTemp, ...conditions], this.limitFor([test]), this.runner)
      : { again: await this.run([test], conditions), look: undefined };
    const failed = seen?.again.files.find(hasFailed);
    if (!seen || !failed) return "passed";
    const causes = diagnoseTest(failed, seen.again.sources, seen.look).causes.filter(isError);
    const failure = causes.find(({ code }) => code === "test-failed") ?? causes[0] ?? seen.again.findings[0];
    const condition = conditions.at(-1);
    const refined = failure && condition && (condition.refine ? condition.refine(failure, seen.again) : {});
    return refined && condition ? this.findingFor(test, { ...condition, ...refined }, failure) : "our fault";
  }

  findingFor(test: TestFile, { code, level, when, show, module }: Blame, failure?: Finding): Finding {
    const place = failure?.file ? failure : this.suite.sources.locate(test.name);
    const advice = module && code === "needs-undeclared-module" ? this.settings.howToDeclare(module) : CODES[code].hint;
    const file = quote(test.name);
    return finding(code, `${test.name} passes here, but fails when ${when}.\n${failure?.message ?? ""}`.trim(), {
      file: place?.file,
      line: place?.line,
      level,
      module,
      hint: `${advice}\nTo see it: ${show(`prove -b ${file}`, file)}`,
    });
  }
}

/** Names more test files that fail under a finding's condition. */
export const alsoFailing = (item: Finding, others: TestFile[]): Finding =>
  others.length
    ? {
        ...item,
        message: `${item.message}\nSo ${others.length > 1 ? "do" : "does"} ${listSome(others.map(({ name }) => name))}.`,
      }
    : item;
