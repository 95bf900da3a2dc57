// Condition: no network beyond this machine, as when a packager builds. helpers/hooks/network.c says what stays open.

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { withoutPodAndComments } from "../../perl/pod.ts";
import { isInCore } from "../../prereqs/library.ts";
import type { Env } from "../../system/platform.ts";
import { readSource } from "../../system/text.ts";
import type { Sandbox } from "../sandbox.ts";
import type { ShippedText } from "../shipped-text.ts";
import type { Condition, ConditionMaker } from "./condition.ts";
import { compileHook, preloading } from "./preload.ts";
import { proxy } from "./proxy.ts";

const CALLS = String.raw`socket|gethostby|get(addr|name)info|inet_aton|\b(bind|connect)\b`;
const CLIENTS = String.raw`\b(HTTP|LWP|Net|WWW)::|File::Fetch|\b(curl|wget|ping|getent|nslookup|dig)\b|\b(https?|ftp|git|ssh)://`;
/** Matches `IO::Socket::INET`, `HTTP::Tiny` and a URL. */
const USES_NETWORK = new RegExp(`${CALLS}|${CLIENTS}`, "i");
const PROBES = String.raw`(Socket[\w:]*|Net::Ping|HTTP::Tiny|LWP::\w+)->|\b(socket|inet_aton|getaddrinfo)\s*\(|gethostby`;
/** A configure script that does this may have turned the live tests on only because it found a network. */
const LOOKS_FOR_NETWORK = new RegExp(`${PROBES}|NO_NETWORK|online|live[_-]?test`, "i");
/** Variables that any user may have, so they do not turn a live test on. */
const ORDINARY =
  /^(HOME|PATH|PWD|SHELL|TERM|TMPDIR|TZ|USER|LOGNAME|LANG|(LC_|PERL(5|_MM|_MB|_USE|_LOCAL)|NO_|NONINTERACTIVE)\w*|\w+_proxy)$/i;

export const NO_NETWORK = "no network";
const recordIn = (root: string) => path.join(root, "network");

/** The rows that the library wrote in this sandbox. */
export const networkRecord = (root: string): string[][] =>
  (readSource(recordIn(root)).match(/.+/g) ?? []).map((row) => row.split("\t"));

/** The names and addresses of this machine. An extra address on loopback is a stand-in for another host. */
function ownHosts(): string[] {
  const named = readSource("/etc/hosts").replace(/#.*/g, "").split(/\s+/).slice(0, 500);
  try {
    const interfaces = Object.values(os.networkInterfaces()).flatMap((addresses) => addresses ?? []);
    return [os.hostname(), ...named, ...interfaces.flatMap(({ internal, address }) => (internal ? [] : address))];
  } catch {
    return [os.hostname(), ...named]; // Some sandboxes do not tell their interfaces.
  }
}

/** The variables that cut a command off. A proxy would be a way out. */
export const withoutNetwork = (library: string, env: Env): Env => ({
  ...Object.fromEntries(Object.keys(env).flatMap((each) => (/^\w+_proxy$/i.test(each) ? [[each, undefined]] : []))),
  ...preloading(env, library),
  DIST_BUILD_HOSTS: ` ${ownHosts().join(" ")} `,
  NO_NETWORK_TESTING: "1",
});

/** Whether `test` reads a variable that this job has set, such as TEST_ONLINE. Users who install do not set it. */
function isAskedFor(test: string, { buildDir }: Sandbox, text: ShippedText): boolean {
  const set = Object.keys(buildDir.env).filter(
    (each) => buildDir.env[each] && /^\w+$/.test(each) && !ORDINARY.test(each),
  );
  return set.length > 0 && text.reasonFor(new RegExp(String.raw`ENV\s*\{\W*(${set.join("|")})\b`))(test) > 0;
}

/** Whether the job names this host, as in PGHOST. A runner's own variables name github.com. */
const isGiven = (host: string, env: Env) =>
  Object.entries(env).some(
    ([each, value]) => !/^(GITHUB|ACTIONS|RUNNER)_|_proxy$/i.test(each) && value?.includes(host),
  );

export const noNetwork: ConditionMaker = async (inputs) => {
  const { text, prereqs, perl } = inputs;
  // A prerequisite may use the network on the distribution's behalf.
  const mayUse =
    text.mentions(USES_NETWORK) ||
    prereqs.some(({ module, phase }) => /^(runtime|test)$/.test(phase) && module !== "perl" && !isInCore(module, perl));
  const library = mayUse ? await compileHook("network", inputs) : { why: "nothing in the code uses the network" };
  if (typeof library !== "string") return [NO_NETWORK, proxy.name].map((each) => ({ name: each, ...library }));
  const cutOff: Condition = {
    code: "needs-network",
    name: NO_NETWORK,
    when: "there is no network",
    env({ root, env }) {
      fs.writeFileSync(recordIn(root), "");
      return { ...withoutNetwork(library, env), DIST_BUILD_NETWORK: recordIn(root) };
    },
    execFlags: ["--without-network"],
    show: (prove) => prove,
    refine(_failure, sandbox, test) {
      const hosts = networkRecord(sandbox.root).flatMap(([kind, host = ""]) => (kind === "refused" ? host : []));
      const host = hosts.findLast((each) => !isGiven(each, sandbox.buildDir.env));
      const script = readSource(sandbox.dir, sandbox.builder.script?.file ?? "");
      if (!host || LOOKS_FOR_NETWORK.test(withoutPodAndComments(script)) || isAskedFor(test, sandbox, text))
        return undefined;
      return { when: `there is no network, and ${host} cannot be reached` };
    },
  };
  // A real proxy would pass a request for another host on. Only beside this condition, which is named first, does a
  // failure under a dead one mean that the request was for this machine.
  const behindProxy: Condition = {
    ...proxy,
    refine: (_failure, sandbox, test) => (isAskedFor(test, sandbox, text) ? undefined : {}),
  };
  return inputs.env.http_proxy ? [cutOff] : [cutOff, behindProxy];
};
