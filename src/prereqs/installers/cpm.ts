// cpm: its arguments and its log.

import os from "node:os";
import path from "node:path";
import { entriesOf } from "../../system/files.ts";
import { releaseOf } from "../releases.ts";
import { CPAN, type Installer, type InstallLog, type InstallProblem, type InstallRequest } from "./installer.ts";

/** Before 0.997012, naming a resolver turns the default ones off, and there is no flag for that. */
function resolverArguments({ mirror, index }: InstallRequest, version: string): string[] {
  const keepsDefaults = !/^0\.9970(0\d|1[01])$/.test(version);
  const defaults = index && !keepsDefaults ? ["metadb", "metacpan"] : [];
  const resolvers = [
    ...(index ? [`02packages,${index},${mirror ?? CPAN}`] : []),
    ...(mirror ? [`02packages,${mirror}`] : defaults),
  ];
  return [
    ...resolvers.flatMap((resolver) => ["--resolver", resolver]),
    ...(mirror ? ["--mirror", mirror] : []),
    ...(mirror && keepsDefaults ? ["--no-default-resolvers"] : []),
  ];
}

export function cpmArguments(request: InstallRequest, version: string): string[] {
  const { contained, platform, seconds, release } = request;
  const workers = platform.windows ? 1 : (request.jobs ?? Math.min(os.availableParallelism() * 2, 8));
  return [
    "install",
    // With --global what the machine has counts, and PERL_MM_OPT says where to install.
    ...(contained ? ["--local-lib-contained", request.prefix] : ["--global"]),
    ...["--home", request.home, "--workers", String(workers)],
    ...["--configure-timeout", String(seconds), "--build-timeout", String(seconds)],
    ...["--no-color", "--no-show-progress", "--no-prebuilt"],
    // Version 0 installs into the prefix while its other workers load from there, so it needs its own retries.
    ...(/^v?0\./.test(version) ? [] : ["--final-install=all"]),
    ...resolverArguments(request, version),
    ...(release ? [release] : ["--cpanfile", "cpanfile"]),
  ];
}

const INDEX_REFUSED = String.raw`^(\d{3} |Failed to (download|fetch)).*02packages`;
const INDEX_ABSENT = String.raw`02packages\S* (not found|does not exist|No such file)`;
/** Matches `503 Service Unavailable, https://host/modules/02packages.details.txt.gz`. */
const NO_INDEX = new RegExp(`${INDEX_REFUSED}|${INDEX_ABSENT}`, "i");

/** Each line is "time,pid,subject| text". The subject is a module while it is resolved, and then its release. */
export function readCpmLog(log: string[], printed: string[]): InstallLog {
  const problems: InstallProblem[] = [];
  const neededBy = new Map<string, string>();
  const moduleOf = new Map<string, string>();
  const outputs = new Map<string, string[]>();
  const mismatches = new Map<string, { found: string; wanted: string }>();
  let outage = printed.find((line) => NO_INDEX.test(line));
  for (const line of log) {
    const [, subject = "", text = ""] = /^[^,|]*,\d+,?([^|]*)\| (.*)$/.exec(line) ?? [];
    const module = moduleOf.get(subject) ?? subject;
    const [, resolved, address] = /^Resolved (\S+) .*-> (.*?)(?: from |$)/.exec(text) ?? [];
    const release = address && releaseOf(address);
    const [, found, wanted = ""] = /found version (\S+), but it does not satisfy (.*)/.exec(text) ?? [];
    const [, needy = "", perl, have = ""] = /^(\S+) requires perl (\S+), but you have only (\S+)/.exec(text) ?? [];
    const unresolved = /^Failed to resolve (\S+)/.exec(text)?.[1];

    if (resolved && release) moduleOf.set(release, moduleOf.get(release) ?? resolved);
    else if (found) mismatches.set(subject, { found, wanted });
    else if (perl) problems.push({ kind: "perl", module: moduleOf.get(needy) ?? needy, wanted: perl, found: have });
    else if (unresolved) {
      const mismatch = mismatches.get(unresolved);
      problems.push(
        mismatch ? { kind: "version", module: unresolved, ...mismatch } : { kind: "missing", module: unresolved },
      );
    } else if (/^Found .*(prerequisites|dependencies):/.test(text)) {
      for (const [, needed = ""] of text.matchAll(/([\w:]+) \(/g))
        if (!neededBy.has(needed)) neededBy.set(needed, module);
    } else if (/^Failed to (download|fetch)|\b(5\d\d|429) [A-Z].*, https?:/.test(text)) outage ??= text;
    else if (/^Failed to (configure|build|install) distribution$/.test(text)) {
      problems.push({ kind: "failed", module, release: subject, output: outputs.get(subject) ?? [] });
    } else if (text.startsWith("Executing ")) outputs.set(subject, []);
    else outputs.get(subject)?.push(text);
  }
  return { problems, neededBy, outage, neverStarted: moduleOf.size + problems.length === 0 && !outage };
}

export const cpm = (perl: string, script: string, version: string): Installer => ({
  command: (request) => ({
    title: `cpm install ${request.release ? `${request.release} ` : ""}(${version})`,
    file: perl,
    args: [script, ...cpmArguments(request, version)],
    cwd: request.folder,
    env: { ...request.env, PERL_CPM_OPT: undefined },
  }),
  // build.log is a symlink, which Windows lacks.
  logIn: (home) =>
    path.join(home, entriesOf(home).find(({ name }) => name.startsWith("build.log."))?.name ?? "build.log"),
  readLog: readCpmLog,
});
