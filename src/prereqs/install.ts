// Runs an installer for the missing modules.

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { timeoutFinding } from "../diagnose/failed-command.ts";
import { DISK_FULL } from "../diagnose/known-causes.ts";
import type { Finding } from "../findings/finding.ts";
import { Failure, failure, finding } from "../findings/finding.ts";
import { withoutAuthorMode, withPrefix } from "../perl/environment.ts";
import { remove, writeFile } from "../system/files.ts";
import { excerptOf } from "../system/lines.ts";
import { plainPath } from "../system/plain-path.ts";
import type { Env, Platform } from "../system/platform.ts";
import type { Runner } from "../system/runner.ts";
import { lastWords } from "../system/text.ts";
import { writeCpanfile } from "./cpanfile.ts";
import { explainInstall } from "./install-failure.ts";
import type { InstallerChoice } from "./installers/choose.ts";
import { CPAN, type Installer, type InstallRequest, RETRY_SECONDS } from "./installers/installer.ts";
import { hasLedger } from "./ledger.ts";
import { withoutPrefixes } from "./location.ts";
import type { Missing } from "./missing.ts";
import { indexOf, type Pins } from "./pins.ts";
import type { InstallSettings } from "./settings.ts";
import { withTools } from "./tools.ts";
import { vendoredPins, vendorMirror } from "./vendor-cache.ts";

/** What to install. With a `release`, that alone is asked for, and `missing` says what for. */
export interface InstallOrder {
  missing: Missing[];
  release?: string;
  /** The installer itself must not load from the prefix, which may hold older copies of core modules. */
  apart?: boolean;
}

interface PrefixOrder extends InstallOrder {
  prefix: string;
  /** A prefix whose modules the installer may load, after all others. */
  behind?: string;
  contained: boolean;
  pins: Pins;
  /** It comes before the snapshot has been read, as for a configure prerequisite. */
  isEarly: boolean;
  installers: InstallerChoice;
}

const MOST_LANES = 8;

/** Neither installer decodes a file: URL, and cpm cuts one at a comma. */
function mirrorForInstaller(mirror: string | undefined, platform: Platform): string | undefined {
  if (!mirror?.startsWith("file:")) return mirror;
  const folder = plainPath(fileURLToPath(mirror), platform);
  return `file://${platform.windows ? folder.replaceAll("\\", "/") : folder}`;
}

/** MakeMaker starts Perl for each of blib's eight folders, which is a quarter of a small install's time. */
function withQuickMkdir(env: Env, { perl, platform }: InstallSettings): Env {
  const knowsFlags = (platform.os === "linux" || platform.os === "darwin") && /^g?make$/.test(perl.config.make ?? "");
  return knowsFlags ? { ...env, MAKEFLAGS: String.raw`${env.MAKEFLAGS ?? ""} MKPATH=mkdir\ -p`.trim() } : env;
}

/** Lays out a new folder for one run of the installer. */
function prepare(request: PrefixOrder, settings: InstallSettings, runner: Runner): InstallRequest {
  const { options, platform } = settings;
  const { missing, release, apart, pins } = request;
  // cpanm, and MakeMaker before 6.67, cut the install base at a space.
  const prefix = plainPath(request.prefix, platform);
  const inherited = request.contained ? { ...settings.env, PERL5LIB: undefined, PERLLIB: undefined } : settings.env;
  const own = apart ? withoutPrefixes(inherited, hasLedger, platform) : withPrefix(inherited, prefix, platform);
  const env = withTools(own, request.behind, platform);
  const folder = fs.mkdtempSync(path.join(settings.scratch, "install-"));
  writeFile(path.join(folder, "cpanfile"), writeCpanfile(missing, options.mirror !== undefined));
  if (pins.size) writeFile(path.join(folder, "pins.txt"), indexOf(pins));
  return {
    folder,
    prefix,
    release,
    platform,
    home: path.join(folder, "home"),
    contained: request.contained || apart === true,
    index: pins.size ? "pins.txt" : undefined,
    env: withQuickMkdir(withoutAuthorMode(env), settings),
    mirror: mirrorForInstaller(options.mirror, platform),
    jobs: options.jobs,
    seconds: runner.settings.seconds,
  };
}

/** Runs several of an installer that has no workers of its own. True when that installed everything. */
async function sideBySide(installer: Installer, request: PrefixOrder, settings: InstallSettings, runner: Runner) {
  const jobs = settings.options.jobs ?? Math.min(os.availableParallelism(), MOST_LANES);
  const length = Math.min(jobs, request.missing.length);
  if (!installer.hasLanes || request.release || length < 2 || settings.platform.windows) return false;
  const shared = fs.mkdtempSync(path.join(settings.scratch, "lanes-"));
  const runs = Array.from({ length }, (_, index) => {
    const lane = { shared, number: index + 1 };
    return runner.aside({}).run(installer.command({ ...prepare(request, settings, runner), lane }));
  });
  await Promise.allSettled(runs);
  const outcomes = await Promise.all(runs);
  const late = outcomes.find(({ timedOut }) => timedOut);
  if (late) throw new Failure([timeoutFinding(late, request.missing[0]?.place)]);
  if (outcomes.every(({ ok }) => ok)) return true;
  runner.log("Installing the rest one at a time.");
  return false;
}

/** Runs the installer, again after an outage. Returns why it failed; throws where it may have left files half written. */
async function installFromMirror(request: PrefixOrder, settings: InstallSettings, runner: Runner): Promise<Finding[]> {
  const { mirror = CPAN } = settings.options;
  const { missing } = request;
  const place = missing[0]?.place;
  const installer = await request.installers.get(runner);
  if (await sideBySide(installer, request, settings, runner)) return [];

  for (const pause of [...RETRY_SECONDS, undefined]) {
    const job = prepare(request, settings, runner);
    const { folder, home } = job;
    const outcome = await runner.run(installer.command(job));
    if (outcome.timedOut) throw new Failure([timeoutFinding(outcome, place)]);
    if (outcome.ok) break;

    const logFile = installer.logIn(home);
    const lines = excerptOf(logFile, 4 << 20, 4 << 20);
    if (lines.length) fs.copyFileSync(logFile, outcome.logFile.replace(/\.log$/, "-build.log"));
    remove(folder);
    const full = [...outcome.lines(), ...lines].find((line) => DISK_FULL.test(line));
    if (full) throw failure("disk-full", full);
    const log = installer.readLog(lines, outcome.lines());
    const ending = `${outcome.title} ${outcome.ending}.\n${lastWords(outcome.lines())}`;
    if (log.neverStarted) {
      runner.log(`The installer could not start. Looking for another.`);
      request.installers.reject(ending);
      return installFromMirror(request, settings, runner);
    }
    if (!log.outage) {
      const findings = explainInstall(log, missing, mirror, request.pins);
      return findings.length ? findings : [finding("prereq-failed", ending, place)];
    }
    if (!pause || mirror.startsWith("file:"))
      return [finding("mirror-unreachable", `A download from ${mirror} failed: ${log.outage}`, place)];
    runner.log(`A download from the mirror failed. Trying again in ${pause} s.`);
    await sleep(pause * 1000, undefined, { signal: runner.settings.signal });
  }
  return [];
}

/** Takes the pinned modules from vendor/cache, where no mirror is named and it is complete. The rest come from the mirror. */
export async function installModules(
  request: PrefixOrder,
  settings: InstallSettings,
  runner: Runner,
): Promise<Finding[]> {
  const { options, scratch } = settings;
  const vendored = options.mirror || request.release ? undefined : vendoredPins(options.directory);
  const pins = request.isEarly ? vendored : request.pins;
  const isVendored = ({ module }: Missing) =>
    pins?.has(module) && pins.get(module)?.release === vendored?.get(module)?.release;
  const missing = request.missing.filter(isVendored);
  if (vendored && pins && missing.length > 0) {
    runner.log("Installing from vendor/cache, which has every release in cpanfile.snapshot.");
    const mirror = vendorMirror(options.directory, pins, scratch);
    const findings = await installFromMirror(
      { ...request, missing, pins },
      { ...settings, options: { ...options, mirror } },
      runner,
    );
    // A snapshot lacks what the Perl that made it had in its core.
    const lacks = findings.some(({ code }) => code === "prereq-missing" || code === "prereq-version");
    if (!lacks && (findings.length > 0 || missing.length === request.missing.length)) return findings;
    runner.log("vendor/cache does not have all that is needed. Installing the rest from CPAN.");
  }
  return installFromMirror(request, settings, runner);
}
