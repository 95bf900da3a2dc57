// Builds and tests the tarball as a user's CPAN client would.

import fs from "node:fs";
import path from "node:path";
import type { BuildSettings } from "../build/configure-and-build.ts";
import type { Distribution } from "../builders/builder.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import { type Finding, finding, isError } from "../findings/finding.ts";
import { withoutAuthorMode } from "../perl/environment.ts";
import type { Prefix } from "../prereqs/prefix.ts";
import { withTools } from "../prereqs/tools.ts";
import type { Checkout } from "../project/checkout.ts";
import { unpack } from "../system/archive.ts";
import { within } from "../system/files.ts";
import { type Env, joinList, splitList } from "../system/platform.ts";
import type { Runner } from "../system/runner.ts";
import type { PackedDist } from "../tarball/pack.ts";
import { explainRun, type HarnessRun } from "../testing/run-tests.ts";
import { declaredJobs } from "../testing/selection.ts";
import { blameUnshipped } from "./blame-unshipped.ts";
import type { SandboxChange } from "./change.ts";
import type { Wording } from "./condition-findings.ts";
import { makeConditions } from "./conditions/all-conditions.ts";
import type { Condition, Untried } from "./conditions/condition.ts";
import { alsoAllowed } from "./conditions/declared-only.ts";
import { ODD_PATH } from "./conditions/odd-path.ts";
import { placeForSandboxes } from "./other-user.ts";
import { type PortabilityResult, testUnderConditions } from "./portability.ts";
import { type Sandbox, unlessRefused, withSandbox } from "./sandbox.ts";
import { secondLook } from "./second-look.ts";
import { ShippedText } from "./shipped-text.ts";

/** The tarball and where it came from. `dist.buildDir.env` has the prefix in it. */
export interface TarballToTest {
  dist: Distribution;
  made: PackedDist;
  checkout: Checkout;
  prefix: Prefix;
  build: BuildSettings;
}

export interface ConditionSettings {
  toolCache: string;
  temp: string;
  /** How many test files to run at once. */
  jobs: number;
}

/** How to test the tarball. This is known only after the checkout's tests have passed. */
export interface TarballTests {
  checkoutRun: HarnessRun;
  /** Undefined for the builder's own tests. */
  files?: string[];
  jobs?: number;
  cores: number;
  toolsPrefix?: string;
  secondLook: boolean;
  /** What reading the shipped files found. */
  checked: Promise<Finding[]>;
  wording: Wording;
  runner: Runner;
}

export interface TarballVerdict {
  /** Why the tarball fails. Empty when it passes. */
  errors: Finding[];
  findings?: Finding[];
  result?: PortabilityResult;
}

const MOST_ODD_SECONDS = 600;

/** Neither the checkout nor an earlier install of it may be found through PERL5LIB or PATH. */
function cleanInstallEnv({ dist, checkout, prefix }: TarballToTest): Env {
  const { env, platform, scratch } = dist.buildDir;
  const standIn = fs.mkdtempSync(path.join(scratch, "prefix-"));
  const seen = prefix.layOutWithout(dist.name, standIn) ? standIn : prefix.path;
  function clean(folder: string): string | never[] {
    if (!path.isAbsolute(folder)) return folder;
    const inPrefix = within(prefix.path, folder);
    if (inPrefix !== undefined) return path.join(seen, inPrefix);
    return /^((blib|lib|t|inc)(\/|$)|$)/.test(within(checkout.dir, folder) ?? "..") ? [] : folder;
  }
  const cleaned = (list?: string) => joinList(splitList(list, platform).flatMap(clean), platform);
  return withoutAuthorMode({ ...env, PERL5LIB: cleaned(env.PERL5LIB), PATH: cleaned(env.PATH) });
}

/** Builds the tarball at once, beside the other stages. It tests it when `turn` resolves, unless to undefined. */
export async function testTarball(
  tarball: TarballToTest,
  conditions: ConditionSettings | undefined,
  turn: Promise<TarballTests | undefined>,
  buildRunner: Runner,
): Promise<TarballVerdict> {
  const { dist, made, checkout, build: settings } = tarball;
  const { builder } = dist;
  const { perl, platform, scratch } = dist.buildDir;
  const explain = (errors: Finding[], step: string) => blameUnshipped(errors, step, checkout, new Set(made.files));
  const script = builder.script?.file ?? "";
  if (!made.files.includes(script))
    return { errors: explain([finding("configure-failed", `There is no ${script} to run.`)], "build") };

  const tools = { perl, platform, scratch, env: cleanInstallEnv(tarball) };
  const sources = new SourceMap(checkout, made.folder, platform);
  const originals = { files: made.files, originalOf: (file: string) => path.join(made.folder, file) };

  /** Resolves to the errors if the tarball does not build. */
  function whenBuilt<T>(place: string, changes: SandboxChange[], runner: Runner, work: (copy: Sandbox) => Promise<T>) {
    function unpackInto(folder: string) {
      runner.log(`Building the tarball in ${folder}`);
      return unpack(made.tarball.path, folder);
    }
    const origin = { content: { unpackInto }, tools, builder, sources, build: { settings, runner }, place };
    return withSandbox<T | Finding[]>(origin, changes, (copy) =>
      copy.buildErrors.length ? copy.buildErrors : work(copy),
    );
  }
  const orErrors = <T>(result: T | Finding[]) =>
    Array.isArray(result) ? { errors: explain(result, "build") } : result;

  function choose({ files, toolsPrefix }: TarballTests) {
    const tests = {
      target: files ? undefined : builder.test,
      files: files?.filter((f) => made.files.includes(f)) ?? [],
    };
    const tooled: SandboxChange = {
      env: ({ env }) => (tests.files.length ? withTools(env, toolsPrefix, platform) : {}),
    };
    return { tests, tooled };
  }

  async function testSerially(copy: Sandbox, how: TarballTests) {
    const { tests, tooled } = choose(how);
    const run = explainRun(await copy.test(tests, how.runner, [tooled]), copy.sources);
    const built = { builder, buildDir: { ...copy.buildDir, env: run.env }, sources: copy.sources };
    const suite = { built, first: run, originals, settings, place: scratch, runner: how.runner };
    const { findings } = run.ok || !how.secondLook ? run : await secondLook(suite);
    return { errors: explain(findings.filter(isError), "pass its tests"), run };
  }

  async function testPlainly(how: TarballTests) {
    how.runner.log("Running the tarball's tests one at a time, in a fresh copy, under this machine's conditions.");
    return orErrors(await whenBuilt(scratch, [], how.runner, (copy) => testSerially(copy, how)));
  }

  /** These tests have passed once, so they may run in parallel. If they fail, a serial run in a fresh copy decides. */
  async function withoutConditions(copy: Sandbox): Promise<TarballVerdict> {
    const how = await turn;
    if (!how) return { errors: [] };
    const { checkoutRun, runner, cores } = how;
    const isWorthIt = checkoutRun.counts.files > 1 && checkoutRun.seconds > 1;
    const jobs = how.jobs ?? Math.max(declaredJobs(copy.dir, tools.env, cores), isWorthIt ? cores : 1);
    if (jobs === 1) return testSerially(copy, how);
    const seconds = Math.min(runner.settings.seconds, Math.ceil(checkoutRun.seconds * 2) + 10);
    const held: string[] = [];
    const { tests, tooled } = choose(how);
    const { ok } = await copy.test(tests, runner.aside({ seconds, log: (text) => held.push(text) }), [
      tooled,
      { jobs },
    ]);
    runner.log(ok ? held.join("\n") : "The tarball's tests did not pass in parallel.");
    return ok ? { errors: [] } : testPlainly(how);
  }
  const plainVerdict = async () => orErrors(await whenBuilt(scratch, [], buildRunner, withoutConditions));
  if (!conditions) return plainVerdict();

  const place = placeForSandboxes(scratch, conditions.temp);
  const text = new ShippedText(made.folder, made.files);
  const offering = makeConditions({
    perl,
    platform,
    place,
    text,
    env: tools.env,
    signal: buildRunner.settings.signal,
    prefix: tarball.prefix.path,
    prereqs: [...dist.declared.prereqs, ...made.metas.flatMap(({ prereqs }) => prereqs)],
    toolCache: conditions.toolCache,
    jobs: conditions.jobs,
    hasRules: made.files.some((file) => /^(t\/)?testrules\.yml$/.test(file)),
  });
  offering.catch(() => {}); // Awaited once the tarball is built.

  async function withConditions(copy: Sandbox, offers: (Condition | Untried)[]): Promise<TarballVerdict> {
    const how = await turn;
    if (!how) return { errors: [] };
    const { checkoutRun, runner, secondLook, wording } = how;
    // For a long suite it pays to wait for the checks, so that reruns do not search for a module that they have named.
    const checked = checkoutRun.seconds > 2 ? await how.checked : [];
    const named = checked.flatMap(({ module, level }) => (module && level !== "notice" ? module : []));
    const { tests, tooled } = choose(how);
    const always = [tooled, alsoAllowed(named)];
    const request = {
      offers,
      text,
      tests,
      always,
      checkoutRun,
      secondLook,
      wording,
      testPlainly: () => testPlainly(how),
    };
    const verdict = testUnderConditions(copy, { originals, settings, place, runner }, request);
    return (await unlessRefused(verdict, runner)) ?? testPlainly(how);
  }

  // A build that hangs in the odd folder must leave time for the plain one.
  const seconds = Math.min(buildRunner.settings.seconds, MOST_ODD_SECONDS);
  const oddRunner = buildRunner.aside({ seconds });
  const odd = await whenBuilt(place, [ODD_PATH], oddRunner, async (copy) => withConditions(copy, await offering));
  if (!Array.isArray(odd)) return odd;

  const started = Date.now();
  const plain = await whenBuilt(place, [], buildRunner, async (copy) => {
    const isSlow = (Date.now() - started) / 1000 > seconds / 3;
    const errors = odd.slice(0, 1).filter(({ code }) => !(isSlow && code === "timeout"));
    const notices = errors.map(({ message, file, line }) =>
      finding(ODD_PATH.code, `It builds here, but fails when ${ODD_PATH.when}.\n${message}`, { file, line }),
    );
    const untried = { name: ODD_PATH.name, why: "the tarball did not build in such a folder" };
    const offers = (await offering).map((offer) => (offer.name === untried.name ? untried : offer));
    const verdict = await withConditions(copy, offers);
    return { ...verdict, findings: [...notices, ...(verdict.findings ?? [])] };
  });
  // The folder that other users can enter may be one where nothing builds, such as a /tmp mounted with noexec.
  return Array.isArray(plain) && place !== scratch ? plainVerdict() : orErrors(plain);
}
