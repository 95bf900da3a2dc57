import fs from "node:fs";
import path from "node:path";
import { buildOnce, configureOnce, type Workplace } from "../builders/steps.ts";
import { type Finding, finding, isError } from "../diagnose/finding.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import { within } from "../files.ts";
import type { Job } from "../job.ts";
import { withoutAuthorMode } from "../perl/environment.ts";
import { withTools } from "../prereqs/tools.ts";
import { type Env, joinList, splitList } from "../process/platform.ts";
import type { Runner } from "../process/runner.ts";
import type { Project } from "../project/project.ts";
import { runTests, type TestRun } from "../testing/run.ts";
import { declaredJobs, selectTests } from "../testing/selection.ts";
import { blameUnshipped } from "./blame.ts";
import type { Package } from "./pack.ts";
import { unpack } from "./unpack.ts";

/** The tarball, unpacked and built as a stranger would. */
export interface CleanCopy extends Workplace {
  /** Why it did not build. */
  errors: Finding[];
}

/** Nothing of the checkout may be found through PERL5LIB or PATH, nor what an earlier run installed of it. */
function strangersEnv({ env, checkout, supply, platform, scratch }: Job, name: string): Env {
  const prefix = supply.prefix.path;
  const standIn = fs.mkdtempSync(path.join(scratch, "prefix-"));
  const seen = supply.prefix.layOutWithout(name, standIn) ? standIn : prefix;
  const cleaned = (list: string | undefined) =>
    splitList(list, platform).flatMap((folder) => {
      if (!path.isAbsolute(folder)) return folder;
      const inPrefix = within(prefix, folder);
      if (inPrefix !== undefined) return path.join(seen, inPrefix);
      return /^((blib|lib|t|inc)(\/|$)|$)/.test(within(checkout.dir, folder) ?? "..") ? [] : folder;
    });
  return withoutAuthorMode({
    ...env,
    PERL5LIB: joinList(cleaned(env.PERL5LIB), platform),
    PATH: joinList(cleaned(env.PATH), platform),
  });
}

export async function buildCleanCopy(
  job: Job,
  { builder, site, name }: Project,
  made: Package,
  runner: Runner,
): Promise<CleanCopy> {
  const dir = await unpack(made.tarball.path, fs.mkdtempSync(path.join(job.scratch, "clean-")));
  runner.log(`Building the tarball in ${dir}`);
  const workplace = {
    builder,
    site: { ...site, dir, env: strangersEnv(job, name) },
    sources: new SourceMap(job.checkout, dir, job.platform),
  };
  const script = builder.script?.file ?? "";
  if (!made.files.includes(script))
    return { ...workplace, errors: [finding("configure-failed", `There is no ${script} to run.`)] };
  const { findings } = await configureOnce(workplace, job, runner);
  return {
    ...workplace,
    errors: findings.length ? findings : (await buildOnce(workplace, job, runner)).filter(isError),
  };
}

/** Why the tarball fails; nothing when it passes. `checkoutRun` is undefined when tests are off. */
export async function testCleanCopy(
  job: Job,
  project: Project,
  made: Package,
  copy: CleanCopy,
  checkoutRun: TestRun | undefined,
  runner: Runner,
): Promise<Finding[]> {
  const explain = (errors: Finding[], step: string) => blameUnshipped(errors, step, job.checkout, new Set(made.files));
  if (copy.errors.length || !checkoutRun) return explain(copy.errors, "build");

  const { options } = job;
  const chosen = selectTests(options.tests, project.site.dir).filter((file) => made.files.includes(file));
  const plan = { target: options.tests.length ? undefined : copy.builder.test, files: chosen };
  const test = ({ site, sources }: CleanCopy, jobs: number, by: Runner) =>
    runTests({ ...plan, jobs }, chosen.length ? { ...site, env: withTools(site.env, job) } : site, by, sources);

  // This is only a second look, so it may go parallel. A serial run in a fresh copy settles any doubt.
  const worthIt = checkoutRun.counts.files > 1 && checkoutRun.seconds > 1;
  const jobs = options.testJobs ?? Math.max(declaredJobs(copy.site.dir, job.env, job.cores), worthIt ? job.cores : 1);
  let serial = copy;
  if (jobs > 1) {
    const patience = Math.min(runner.settings.seconds, Math.ceil(checkoutRun.seconds * 2) + 10);
    const held: string[] = [];
    const { ok } = await test(copy, jobs, runner.aside({ seconds: patience, log: (text) => held.push(text) }));
    runner.log(
      ok ? held.join("\n") : "The tarball's tests did not pass in parallel. Running them serially, in a fresh copy.",
    );
    if (ok) return [];
    serial = await buildCleanCopy(job, project, made, runner);
    if (serial.errors.length) return explain(serial.errors, "build");
  }
  return explain((await test(serial, 1, runner)).findings.filter(isError), "pass its tests");
}
