// Runs an installer for the missing modules.

import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { timeoutFinding } from "../diagnose/failed-command.ts";
import { DISK_FULL } from "../diagnose/known-causes.ts";
import type { Finding } from "../findings/finding.ts";
import { Failure, failure, finding } from "../findings/finding.ts";
import { libOf, withoutAuthorMode } from "../perl/environment.ts";
import { describeRequirement } from "../project/requirement.ts";
import { remove, writeFile } from "../system/files.ts";
import { excerptOf } from "../system/lines.ts";
import type { Env } from "../system/platform.ts";
import type { Runner } from "../system/runner.ts";
import { lastWords } from "../system/text.ts";
import { writeCpanfile } from "./cpanfile.ts";
import { explainInstall } from "./install-failure.ts";
import { chooseInstaller } from "./installers/choose.ts";
import { CPAN, RETRY_SECONDS } from "./installers/installer.ts";
import type { Missing } from "./missing.ts";
import { indexOf, type Pins } from "./pins.ts";
import type { Prefix } from "./prefix.ts";
import type { InstallSettings } from "./settings.ts";

interface Request {
  missing: Missing[];
  prefix: Prefix;
  contained: boolean;
  pins: Pins;
  toolsFolder: string;
  env: Env;
}

export function notInstalled(item: Missing, although: string): Finding {
  const state = item.found ? `is required, and ${item.found} is installed` : "is not installed";
  const chain = item.chain.length ? ` It is needed by ${item.chain.join(" → ")}.` : "";
  const hint = although.endsWith("none") ? "Install it in an earlier step, or set installer to auto." : undefined;
  const message = `${describeRequirement(item)} ${state} (${although.replace(/^T/, "t")}).${chain}`;
  return finding(item.found ? "prereq-version" : "prereq-missing", message, { ...item.place, hint });
}

/** Runs the installer, again after an outage. Returns why it failed; throws where it may have left files half written. */
export async function installModules(request: Request, settings: InstallSettings, runner: Runner): Promise<Finding[]> {
  const { options, platform, signal } = settings;
  const { missing, contained, pins } = request;
  const installer = await chooseInstaller(settings, request.toolsFolder, runner);
  const prefix = request.prefix.path;
  const env = withoutAuthorMode(contained ? { ...request.env, PERL5LIB: libOf(prefix, platform) } : request.env);

  for (const pause of [...RETRY_SECONDS, undefined]) {
    const folder = fs.mkdtempSync(path.join(settings.scratch, "install-"));
    writeFile(path.join(folder, "cpanfile"), writeCpanfile(missing, options.mirror !== undefined));
    const index = pins.size ? path.join(folder, "pins.txt") : undefined;
    if (index) writeFile(index, indexOf(pins));
    const home = path.join(folder, "home");
    const job = { folder, home, prefix, contained, index, env, mirror: options.mirror, jobs: options.jobs, platform };
    const outcome = await runner.run(installer.command({ ...job, seconds: runner.settings.seconds }));
    if (outcome.timedOut) throw new Failure([timeoutFinding(outcome, missing[0]?.place)]);
    if (outcome.ok) break;

    const logFile = installer.logIn(home);
    const lines = excerptOf(logFile, 4 << 20, 4 << 20);
    if (lines.length) fs.copyFileSync(logFile, outcome.logFile.replace(/\.log$/, "-build.log"));
    remove(folder);
    const full = [...outcome.lines(), ...lines].find((line) => DISK_FULL.test(line));
    if (full) throw failure("disk-full", full);
    const log = installer.readLog(lines, outcome.lines());
    if (!log.outage) {
      const findings = explainInstall(log, missing, options.mirror ?? CPAN);
      return findings.length
        ? findings
        : [
            finding(
              "prereq-failed",
              `${outcome.title} ${outcome.ending}.\n${lastWords(outcome.lines())}`,
              missing[0]?.place,
            ),
          ];
    }
    if (!pause || options.mirror?.startsWith("file:")) {
      return [
        finding("mirror-unreachable", `${options.mirror ?? CPAN} did not deliver: ${log.outage}`, missing[0]?.place),
      ];
    }
    runner.log(`The mirror did not deliver. Trying again in ${pause} s.`);
    await sleep(pause * 1000, undefined, { signal });
  }
  return [];
}
