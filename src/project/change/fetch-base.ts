// Finds the base commit in the user's repository, or fetches it into a temporary one.

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Env } from "../../system/platform.ts";
import type { WantedBase } from "./base.ts";
import { NoBase, Repository } from "./repository.ts";

export interface FoundBase {
  commit: string;
  /** The user's repository, able to read that commit. */
  repository: Repository;
}

export interface FetchSettings {
  token?: string;
  /** For all the fetches together. */
  seconds: number;
  log(text: string): void;
}

/** How much history to fetch, in turn, to find where two branches parted. */
const DEPTHS = [32, 1024];
/** These would send git to the user's repository, or have it write the request's headers to a file. */
const UNWANTED = /^GIT_(TRACE|CURL_VERBOSE|INDEX_FILE|OBJECT_DIRECTORY|COMMON_DIR|ALTERNATE_)/;

async function findLocally({ name, use }: WantedBase, repository: Repository): Promise<string | undefined> {
  const tip = (await repository.commitOf(name)) ?? (await repository.commitOf(`origin/${name}`));
  if (!tip) return undefined;
  const fork = use === "itself" ? tip : await repository.ask("merge-base", tip, "HEAD");
  const isWhole = async () => (await repository.ask("rev-parse", "--is-shallow-repository")) === "false";
  const commit = fork ?? (use === "fork or itself" && (await isWhole()) ? tip : undefined);
  if (!commit || name === "HEAD") return commit;
  // A partial clone may have the commit without its files.
  const listed = await repository.ask("rev-list", "--objects", "--no-walk", "--quiet", commit);
  return listed === undefined ? undefined : commit;
}

/**
 * The settings go in the environment of this one git, so neither the token nor a login in `url` is in a file or on a
 * command line. Git sends the token only to the workflow's own server, and starts no hook or helper that could read it.
 */
function fetchEnv(url: string, token: string | undefined, env: Env): Env {
  const server = `${(env.GITHUB_SERVER_URL || "https://github.com").replace(/\/$/, "")}/`;
  const settings = [`remote.base.url=${url}`, `core.hooksPath=${os.devNull}`, "gc.auto=0", "maintenance.auto=false"];
  const hasToken = token && url.startsWith(server);
  if (hasToken) {
    const login = Buffer.from(`x-access-token:${token}`).toString("base64");
    const header = `http.${server}.extraHeader=`;
    settings.push(header, `${header}Authorization: Basic ${login}`, "credential.helper=", "core.askPass=");
  }
  return {
    GIT_CONFIG_PARAMETERS: settings.map((setting) => `'${setting.replaceAll("'", "'\\''")}'`).join(" "),
    GIT_ALLOW_PROTOCOL: hasToken ? "https:http" : "https:http:ssh:git:file",
    GIT_TERMINAL_PROMPT: "0",
    ...(hasToken && { GIT_ASKPASS: "", SSH_ASKPASS: "", GIT_TRACE2: "0", GIT_TRACE2_EVENT: "0", GIT_TRACE2_PERF: "0" }),
  };
}

/** The checkout's origin, and then the workflow's repository: the first may be a fork, or need an SSH key. */
async function remotesOf(repository: Repository): Promise<string[]> {
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: name } = repository.access.env;
  const origin = await repository.ask("config", "--get", "remote.origin.url");
  const whole = origin && (origin.includes(":") ? origin : path.resolve(repository.root, origin));
  const own = server && name && `${server}/${name}`;
  return [whole, whole?.replace(/\.git$/, "") === own ? undefined : own].flatMap((url) => url || []);
}

async function emptyRepository({ access }: Repository, idLength: number): Promise<Repository> {
  const env = Object.fromEntries(Object.entries(access.env).filter(([name]) => !UNWANTED.test(name)));
  const made = new Repository({ ...access, env }, fs.mkdtempSync(path.join(access.scratch, "base-")));
  await made.bytes(["init", "--quiet", "--template=", ...(idLength === 64 ? ["--object-format=sha256"] : [])]);
  return made;
}

type Fetch = (depth: number, ...refspecs: string[]) => Promise<unknown>;

async function fetchCommit({ name, use }: WantedBase, head: string, store: Repository, fetch: Fetch): Promise<string> {
  // A server knows `main`, but neither `origin/main` nor `main~2`.
  const [, ref = "", steps = ""] = /^(?:origin\/)?([^~^]*)(.*)$/.exec(name) ?? [];
  const base = `+${/^(HEAD|@)$/.test(ref) ? head : ref}:refs/base`;
  let tip: string | undefined;
  for (const depth of use === "itself" ? [1] : DEPTHS) {
    await fetch(depth, base);
    tip = await store.commitOf(`refs/base${steps}`);
    if (use === "itself") break;
    // The server does not have a commit that was made here.
    const fetched = await fetch(depth, `+${head}:refs/head`).catch((error) => {
      if (!(error instanceof NoBase)) throw error;
    });
    if (!fetched) break;
    const fork = tip && (await store.ask("merge-base", tip, head));
    if (fork) return fork;
  }
  if (!tip) throw new NoBase(`There is no commit ${name}.`);
  if (use === "fork") throw new NoBase("The commit at which the branch left its base was not found.");
  return tip;
}

/** Throws `NoBase` if it cannot be had. */
export async function findBase(
  wanted: WantedBase,
  repository: Repository,
  settings: FetchSettings,
): Promise<FoundBase> {
  const local = await findLocally(wanted, repository);
  if (local) return { commit: local, repository };

  const head = (await repository.commitOf("HEAD")) ?? "";
  const deadline = performance.now() + settings.seconds * 1000;
  const left = () => (deadline - performance.now()) / 1000;
  let why = "The repository does not have it, and has no origin.";
  for (const url of await remotesOf(repository)) {
    if (left() <= 0) break;
    settings.log(`Fetching ${wanted.name}, to compare with.`);
    const store = await emptyRepository(repository, head.length);
    const env = fetchEnv(url, settings.token, repository.access.env);
    const flags = ["--quiet", "--no-tags", "--no-recurse-submodules"];
    const fetch: Fetch = (depth, ...refspecs) =>
      store.bytes(["fetch", ...flags, `--depth=${depth}`, "base", ...refspecs], { env, seconds: Math.max(0, left()) });
    try {
      return { commit: await fetchCommit(wanted, head, store, fetch), repository: repository.withObjectsOf(store) };
    } catch (error) {
      if (!(error instanceof NoBase)) throw error;
      why = error.message;
    }
  }
  throw new NoBase(`${wanted.name} could not be fetched. ${why}`);
}
