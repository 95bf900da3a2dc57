// cpanm: its arguments and its log.

import path from "node:path";
import { HELPERS } from "../../perl/helper.ts";
import { CPAN, type Installer, type InstallLog, type InstallProblem, type InstallRequest } from "./installer.ts";

function cpanmArguments({ contained, prefix, mirror, index, seconds, release }: InstallRequest): string[] {
  return [
    ...["--notest", "--no-man-pages", "--no-interactive", "--no-prompt", "--skip-satisfied"],
    ...(contained ? ["--local-lib-contained", prefix, "--exclude-vendor"] : ["--local-lib", prefix]),
    // Its own defaults are plain http.
    ...["--from", mirror ?? CPAN],
    ...(index ? ["--mirror-index", index, "--cascade-search"] : []),
    ...["--configure-timeout", String(seconds), "--build-timeout", String(seconds)],
    ...(release ? [release] : ["--installdeps", "."]),
  ];
}

const PROGRESS_LINE = /^(-> |Running |Configuring |Building |Checking |Entering |Unpacking |Fetching |Searching )/;

export function readCpanmLog(log: string[]): InstallLog {
  const problems: InstallProblem[] = [];
  const neededBy = new Map<string, string>();
  const mismatches = new Map<string, { found: string; wanted: string }>();
  /** What it is working on, the innermost last. */
  const stack: { module: string; release: string }[] = [];
  let output: string[] = [];
  let outage: string | undefined;
  for (const line of log) {
    const current = stack.at(-1) ?? { module: "", release: "" };
    const started = /^--> Working on (\S+)/.exec(line)?.[1];
    const [, tooOld, found = "", wanted = ""] = /Found (\S+) (\S*) which doesn't satisfy (.*)\.$/.exec(line) ?? [];
    const [, perl, have = ""] = /Needs perl (\S+), you have (\S+)/.exec(line) ?? [];
    const absent = /Couldn't find module or a distribution ([\w:]+)/.exec(line)?.[1];

    if (started) stack.push({ module: started, release: started });
    else if (line.startsWith("Entering ")) current.release = line.slice(9);
    else if (line.startsWith("==> Found dependencies: ")) {
      for (const needed of line.slice(24).split(", "))
        if (!neededBy.has(needed) && current.module !== ".") neededBy.set(needed, current.module);
    } else if (/^-> FAIL (Download|Failed to (download|fetch|unpack))|opening compressed index/.test(line))
      outage ??= line.replace("-> FAIL ", "");
    else if (tooOld) {
      mismatches.set(tooOld, { found, wanted });
      problems.push({ kind: "version", module: tooOld, found, wanted });
    } else if (absent && !mismatches.has(absent)) problems.push({ kind: "missing", module: absent });
    else if (perl) problems.push({ kind: "perl", module: current.module, wanted: perl, found: have });
    else if (/^-> FAIL (Configure failed for|Installing \S+ failed)/.test(line)) {
      problems.push({ kind: "failed", ...current, output });
      stack.pop();
    } else if (/^Successfully (re)?installed |^-> FAIL Bailing out/.test(line)) stack.pop();
    else if (/^(Running |Building )/.test(line)) output = [];
    else if (!PROGRESS_LINE.test(line)) output.push(line);
  }
  return { problems, neededBy, outage };
}

/** The shared folder is named through the environment, as `-M` would cut it at a comma. */
const laneArguments = ({ lane }: InstallRequest) => (lane ? [`-I${HELPERS}`, `-MDistBuild::Lanes=${lane.number}`] : []);

export const cpanm = (perl: string, script: string): Installer => ({
  hasLanes: true,
  command: (request) => ({
    title: `cpanm ${request.release ?? "--installdeps"}${request.lane ? ` (lane ${request.lane.number})` : ""}`,
    file: perl,
    args: [...laneArguments(request), script, ...cpanmArguments(request)],
    cwd: request.folder,
    env: {
      ...request.env,
      PERL_CPANM_HOME: request.home,
      PERL_CPANM_OPT: undefined,
      DIST_BUILD_LANES: request.lane?.shared,
    },
  }),
  logIn: (home) => path.join(home, "build.log"),
  readLog: readCpanmLog,
});
