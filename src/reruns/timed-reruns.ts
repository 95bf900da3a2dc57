// Reruns that share one budget of time.

import type { TestFile } from "../diagnose/test-file.ts";
import { type HarnessRun, hasPassed } from "../testing/run-tests.ts";
import type { SandboxChange } from "./change.ts";
import { type Rerun, rerun, type Suite, secondsOf } from "./rerun.ts";
import { NoSandbox, type Sandbox } from "./sandbox.ts";

export const byName = (a: TestFile, b: TestFile): number => (a.name < b.name ? -1 : 1);

export class TimedReruns {
  private readonly deadline: number;
  private readonly usualSeconds: Map<string, number>;

  /** `usual` is a run in which the files passed, and tells how long each takes. */
  constructor(
    readonly suite: Suite,
    usual: HarnessRun,
    seconds: number,
  ) {
    this.deadline = Date.now() + seconds * 1000;
    this.usualSeconds = new Map(usual.files.map((test) => [test.name, test.seconds]));
  }

  /** Throws `NoSandbox` if the files would not end in time. */
  request(tests: TestFile[], changes: SandboxChange[]): Rerun {
    const each = tests.map((test) => this.usualSeconds.get(test.name) || secondsOf(test, this.suite.first));
    const seconds = each.reduce((sum, item) => sum + item, 0);
    if (Date.now() + seconds * 1000 > this.deadline) throw new NoSandbox("Its time ran out.");
    return { tests, changes, seconds: seconds * 3 + 5 };
  }

  run<T>(tests: TestFile[], changes: SandboxChange[], read: (run: HarnessRun, sandbox: Sandbox) => T | Promise<T>) {
    return rerun(this.suite, this.request(tests, changes), read);
  }

  /** Those of `tests` that fail. Files that a bail-out or a hang kept from running are run afterwards. */
  async failing(tests: TestFile[], changes: SandboxChange[]): Promise<TestFile[]> {
    const group = tests.filter(({ folder }) => folder === tests[0]?.folder);
    if (group.length === 0) return [];
    const run = await this.run(group, changes, (result) => result);
    const ran = group.filter(({ name }) => !run.observed || run.files.some((file) => file.name === name));
    const settled = ran.length ? ran : group;
    const rest = tests.filter((test) => !settled.includes(test));
    return [...settled.filter(({ name }) => !hasPassed(run, name)), ...(await this.failing(rest, changes))];
  }
}
