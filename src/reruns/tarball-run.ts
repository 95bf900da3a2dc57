// The tarball's own run of the tests, which tells whether it installs for a stranger.

import fs from "node:fs";
import path from "node:path";
import type { Buildable } from "../build/configure-and-build.ts";
import type { Finding } from "../findings/finding.ts";
import { finding, isError } from "../findings/finding.ts";
import { withTools } from "../prereqs/tools.ts";
import type { Runner } from "../system/runner.ts";
import type { TestPlan, TestRun } from "../testing/run-tests.ts";
import { runTests } from "../testing/run-tests.ts";
import { declaredJobs } from "../testing/selection.ts";
import { blameUnshipped } from "./blame-unshipped.ts";
import type { BuiltTarball, Shipped } from "./clean-copy.ts";
import { buildTarball, cleanInstallEnv } from "./clean-copy.ts";
import { makeConditions } from "./conditions/all-conditions.ts";
import type { Condition, Untried } from "./conditions/condition.ts";
import { ODD_PATH } from "./conditions/odd-path.ts";
import { placeForTrials } from "./other-user.ts";
import type { PortabilityResult } from "./portability.ts";
import { testUnderConditions } from "./portability.ts";
import { secondLook } from "./second-look.ts";
import { ShippedText } from "./shipped-text.ts";
import type { Trial } from "./trial.ts";
import { newTrial, unlessRefused } from "./trial.ts";

export interface ConditionSettings {
  toolCache: string;
  temp: string;
  /** How many test files to run at once. */
  jobs: number;
}

export interface TarballContext extends Shipped {
  /** Undefined when the tarball is tested under this machine's conditions. */
  conditions?: ConditionSettings;
}

export interface CleanCopy extends BuiltTarball {
  /** What was made ready, beside the other stages, for the run under the conditions. */
  prepared?: {
    trial: Trial;
    place: string;
    text: ShippedText;
    offers: (Condition | Untried)[];
    reported: Set<string>;
    findings: Finding[];
  };
}

const MOST_ODD_SECONDS = 600;

const buildPlainly = (context: TarballContext, runner: Runner) =>
  buildTarball(
    context,
    cleanInstallEnv(context),
    fs.mkdtempSync(path.join(context.dist.buildDir.scratch, "clean-")),
    runner,
  );

export async function buildCleanCopy(context: TarballContext, runner: Runner): Promise<CleanCopy> {
  const { dist, made, conditions } = context;
  if (!conditions) return buildPlainly(context, runner);
  const { perl, platform, scratch } = dist.buildDir;
  const env = cleanInstallEnv(context);
  const place = placeForTrials(scratch, conditions.temp);
  const text = new ShippedText(made.folder, made.files);
  const reported = new Set<string>();
  const offering = makeConditions({
    ...conditions,
    ...{ perl, env, platform, place, reported },
    signal: runner.settings.signal,
    prefix: context.prefix.path,
    prereqs: [...dist.declared.prereqs, ...made.metas.flatMap(({ prereqs }) => prereqs)],
    digest: text.digest,
    mentions: (pattern) => text.mentions(pattern),
    hasRules: made.files.some((file) => /^(t\/)?testrules\.yml$/.test(file)),
  });
  const trial = newTrial(place, { env, platform }, [ODD_PATH]);
  // A build that hangs in the odd folder must leave the plain one its time.
  const seconds = Math.min(runner.settings.seconds, MOST_ODD_SECONDS);
  const [odd, offers] = await Promise.all([
    buildTarball(context, env, trial.parent, runner.aside({ seconds })),
    offering,
  ]);
  const [error] = odd.errors;
  if (!error) return { ...odd, prepared: { trial, place, text, offers, reported, findings: [] } };

  const plain = newTrial(place, { env, platform }, []);
  const started = Date.now();
  const copy = await buildTarball(context, env, plain.parent, runner);
  if (copy.errors.length) return place === scratch ? copy : buildPlainly(context, runner);
  const message = `It builds here, but fails when ${ODD_PATH.when}.\n${error.message}`;
  const isOnlySlow = error.code === "timeout" && (Date.now() - started) / 1000 > seconds / 3;
  const findings = isOnlySlow ? [] : [finding(ODD_PATH.code, message, { file: error.file, line: error.line })];
  return {
    ...copy,
    prepared: { trial: plain, place, text, offers: offers.filter((offer) => offer !== ODD_PATH), reported, findings },
  };
}

/** Which tests to run. With no `files`, the builder's own. */
export interface TarballTests {
  files?: string[];
  jobs?: number;
  cores: number;
  toolsPrefix?: string;
  secondLook: boolean;
  /** What reading the shipped files found. */
  checked: Promise<Finding[]>;
  howToDeclare(module: string): string;
}

export interface TarballVerdict {
  /** Why the tarball fails; nothing when it passes. */
  errors: Finding[];
  findings: Finding[];
  result?: PortabilityResult;
}

/** `checkoutRun` is undefined when tests are off. */
export async function testCleanCopy(
  context: TarballContext,
  copy: CleanCopy,
  tests: TarballTests,
  checkoutRun: TestRun | undefined,
  runner: Runner,
): Promise<TarballVerdict> {
  const { made, checkout } = context;
  const explain = (errors: Finding[], step: string) => blameUnshipped(errors, step, checkout, new Set(made.files));
  if (copy.errors.length || !checkoutRun) return { errors: explain(copy.errors, "build"), findings: [] };

  const chosen = (tests.files ?? []).filter((file) => made.files.includes(file));
  const plan: Omit<TestPlan, "jobs"> = { target: tests.files ? undefined : copy.builder.test, files: chosen };
  const origin = { files: made.files, originalOf: (file: string) => path.join(made.folder, file) };
  const tooled = ({ buildDir }: Buildable) =>
    chosen.length ? { ...buildDir, env: withTools(buildDir.env, tests.toolsPrefix, buildDir.platform) } : buildDir;

  async function testPlainly(built?: BuiltTarball) {
    if (!built)
      runner.log("Running the tarball's tests one at a time, in a fresh copy, under this machine's conditions.");
    const fresh = built ?? (await buildPlainly(context, runner));
    if (fresh.errors.length) return { errors: explain(fresh.errors, "build") };
    const buildDir = tooled(fresh);
    const run = await runTests({ ...plan, jobs: 1 }, buildDir, runner, fresh.sources);
    const suite = { ...fresh, ...origin, buildDir, first: run, place: buildDir.scratch };
    const { findings } = run.ok || !tests.secondLook ? run : await secondLook(suite, runner);
    return { errors: explain(findings.filter(isError), "pass its tests"), run };
  }

  if (copy.prepared) {
    const { prepared } = copy;
    // In a long suite it pays to wait, and not to find again by many reruns what a check has found.
    if (checkoutRun.seconds > 2)
      for (const { module, level } of await tests.checked)
        if (module && level !== "notice") prepared.reported.add(module);
    const buildDir = tooled(copy);
    const trial = { ...prepared.trial, env: { ...buildDir.env } };
    const experiment = { ...tests, ...copy, ...prepared, ...origin, trial, buildDir, plan, checkoutRun, testPlainly };
    const verdict = await unlessRefused(testUnderConditions(experiment, runner), runner);
    const { errors } = verdict ?? (await testPlainly());
    return { errors, findings: [...prepared.findings, ...(verdict?.findings ?? [])], result: verdict?.result };
  }

  // These tests have passed once, so they may go parallel. A serial run in a fresh copy settles any doubt.
  const worthIt = checkoutRun.counts.files > 1 && checkoutRun.seconds > 1;
  const jobs =
    tests.jobs ?? Math.max(declaredJobs(copy.buildDir.dir, copy.buildDir.env, tests.cores), worthIt ? tests.cores : 1);
  if (jobs > 1) {
    const patience = Math.min(runner.settings.seconds, Math.ceil(checkoutRun.seconds * 2) + 10);
    const held: string[] = [];
    const aside = runner.aside({ seconds: patience, log: (text) => held.push(text) });
    const { ok } = await runTests({ ...plan, jobs }, tooled(copy), aside, copy.sources);
    runner.log(ok ? held.join("\n") : "The tarball's tests did not pass in parallel.");
    if (ok) return { errors: [], findings: [] };
  }
  return { errors: (await testPlainly(jobs > 1 ? undefined : copy)).errors, findings: [] };
}
