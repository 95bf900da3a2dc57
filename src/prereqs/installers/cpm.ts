// cpm: its arguments and its log.

import os from "node:os";
import path from "node:path";
import { entriesOf } from "../../system/files.ts";
import { CPAN, type Installer, type InstallLog, type InstallRequest, type Trouble } from "./installer.ts";

export function cpmArguments(request: InstallRequest, version: string): string[] {
  const { mirror, index, contained, platform, seconds } = request;
  const workers = platform.windows ? 1 : (request.jobs ?? Math.min(os.availableParallelism() * 2, 8));
  return [
    "install",
    // With --global what the machine has counts, and PERL_MM_OPT says where to install.
    ...(contained ? ["--local-lib-contained", request.prefix] : ["--global"]),
    ...["--cpanfile", "cpanfile", "--home", request.home, "--workers", String(workers)],
    ...["--configure-timeout", String(seconds), "--build-timeout", String(seconds)],
    ...["--no-color", "--no-show-progress", "--no-prebuilt"],
    version.startsWith("0.") ? "--no-retry" : "--final-install=all",
    ...(index ? ["--resolver", `02packages,${index},${mirror ?? CPAN}`] : []),
    ...(mirror ? ["--mirror", mirror, "--resolver", `02packages,${mirror}`, "--no-default-resolvers"] : []),
  ];
}

/** Each line is "time,pid,subject| text". The subject is a module while it is resolved, and then its release. */
export function readCpmLog(log: string[], printed: string[]): InstallLog {
  const troubles: Trouble[] = [];
  const neededBy = new Map<string, string>();
  const moduleOf = new Map<string, string>();
  const outputs = new Map<string, string[]>();
  const mismatches = new Map<string, { found: string; wanted: string }>();
  let outage = printed.find((line) =>
    /^(\d{3} |Failed to (download|fetch)).*02packages|02packages\S* (not found|does not exist)/i.test(line),
  );
  for (const line of log) {
    const [, subject = "", text = ""] = /^[^,|]*,\d+,?([^|]*)\| (.*)$/.exec(line) ?? [];
    const module = moduleOf.get(subject) ?? subject;
    const [, resolved, release] =
      /^Resolved (\S+) .*-> \S*?([^/\s]+?)(?:\.tar\.\w+|\.tgz|\.zip)? /.exec(`${text} `) ?? [];
    const [, found, wanted = ""] = /found version (\S+), but it does not satisfy (.*)/.exec(text) ?? [];
    const [, needy = "", perl, have = ""] = /^(\S+) requires perl (\S+), but you have only (\S+)/.exec(text) ?? [];
    const unresolved = /^Failed to resolve (\S+)/.exec(text)?.[1];

    if (resolved && release) moduleOf.set(release, moduleOf.get(release) ?? resolved);
    else if (found) mismatches.set(subject, { found, wanted });
    else if (perl) troubles.push({ kind: "perl", module: moduleOf.get(needy) ?? needy, wanted: perl, found: have });
    else if (unresolved) {
      const mismatch = mismatches.get(unresolved);
      troubles.push(
        mismatch ? { kind: "version", module: unresolved, ...mismatch } : { kind: "missing", module: unresolved },
      );
    } else if (/^Found .*(prerequisites|dependencies):/.test(text)) {
      for (const [, needed = ""] of text.matchAll(/([\w:]+) \(/g))
        if (!neededBy.has(needed)) neededBy.set(needed, module);
    } else if (/^Failed to (download|fetch)|\b(5\d\d|429) [A-Z].*, https?:/.test(text)) outage ??= text;
    else if (/^Failed to (configure|build|install) distribution$/.test(text)) {
      troubles.push({ kind: "failed", module, release: subject, output: outputs.get(subject) ?? [] });
    } else if (text.startsWith("Executing ")) outputs.set(subject, []);
    else outputs.get(subject)?.push(text);
  }
  return { troubles, neededBy, outage };
}

export const cpm = (perl: string, script: string, version: string): Installer => ({
  command: (request) => ({
    title: `cpm install (${version})`,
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
