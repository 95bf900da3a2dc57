// Settles what a run will publish, and with which credentials.

import path from "node:path";
import type { BuilderName } from "../builders/builder.ts";
import { failure } from "../findings/finding.ts";
import type { Options } from "../options/parse.ts";
import { git } from "../project/git.ts";
import type { Env, Platform } from "../system/platform.ts";
import { isFile } from "../system/text.ts";

export interface GitHubTarget {
  api: string;
  /** "owner/name" */
  repository: string;
  token: string;
  /** Where to make the tag, should GitHub not have it yet. */
  commit?: string;
}

export type PauseTarget = { url: string; user: string } & ({ token: string } | { password: string });

export interface ReleasePlan {
  /** The tags on this commit. */
  tags: string[];
  builder: BuilderName;
  github?: GitHubTarget;
  pause?: PauseTarget;
}

type Credential = "githubToken" | "pauseToken" | "pauseUser" | "pausePassword" | "pauseUrl";
type ReleaseOptions = Pick<Options, Credential | "release" | "directory" | "builder" | "test" | "tests" | "distcheck">;

const refuse = (message: string, hint: string) => failure("release-setup", message, { hint });

export const isLoopback = ({ hostname }: URL): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);

/** Whether a secret may be sent there. */
export const isConfidential = (url: URL): boolean =>
  url.protocol === "https:" || (url.protocol === "http:" && isLoopback(url));

function confidential(name: string, url: string): string {
  if (URL.canParse(url) && isConfidential(new URL(url)) && !new URL(url).username) return url.replace(/\/+$/, "");
  throw refuse(
    `${name} is ${url}, and credentials are sent over https only.`,
    "Use an https: URL with no login in it.",
  );
}

function checkToken(name: string, token: string): string {
  if (/^[!-~]+$/.test(token)) return token;
  throw refuse(
    `${name} holds a space or a character that no token has.`,
    "Store the secret again, with nothing around it.",
  );
}

function githubTarget({ githubToken }: ReleaseOptions, env: Env, commit?: string): GitHubTarget {
  if (!githubToken)
    throw refuse(
      "release: github needs github-token.",
      "Leave the input at its default, or set GITHUB_TOKEN in a terminal.",
    );
  const repository = env.GITHUB_REPOSITORY ?? "";
  if (!/^[\w.-]+\/[\w.-]+$/.test(repository))
    throw refuse("release: github needs to know the repository.", "Set GITHUB_REPOSITORY to owner/name.");
  const api = confidential("GITHUB_API_URL", env.GITHUB_API_URL || "https://api.github.com");
  return { api, repository, token: checkToken("github-token", githubToken), commit };
}

function pauseTarget({ pauseToken, pauseUser, pausePassword, pauseUrl }: ReleaseOptions): PauseTarget {
  const url = confidential("pause-url", pauseUrl);
  if (pauseToken)
    return {
      url,
      user: /^([\w-]{1,20}):/.exec(pauseToken)?.[1] ?? "the token's owner",
      token: checkToken("pause-token", pauseToken),
    };
  if (pauseUser && pausePassword) return { url, user: pauseUser.toUpperCase(), password: pausePassword };
  const hint =
    "Pass them from secrets; one that is not set arrives empty. In a terminal, set PAUSE_TOKEN, or PAUSE_USER and PAUSE_PASSWORD.";
  throw refuse("release: pause needs pause-token, or both pause-user and pause-password.", hint);
}

/** On a runner the ref says what is built. In a terminal git does, if the files are those of the commit. */
async function findTags(dir: string, env: Env, platform: Platform): Promise<{ tags: string[]; commit?: string }> {
  if (env.GITHUB_REF) return { tags: env.GITHUB_REF.startsWith("refs/tags/") ? [env.GITHUB_REF.slice(10)] : [] };
  const ask = async (...args: string[]) => (await git(args, dir, env, platform))?.trim();
  const tags = (await ask("tag", "--points-at", "HEAD"))?.split("\n").filter(Boolean) ?? [];
  if (tags.length && (await ask("status", "--porcelain", "--untracked-files=no"))) {
    throw refuse(
      `The checkout has changes that are not in the tag ${tags[0]}.`,
      "Commit them and tag again, or stash them.",
    );
  }
  return { tags, commit: await ask("rev-parse", "HEAD") };
}

/** What this run will publish, checked before any work. Undefined when it publishes nothing. */
export async function planRelease(
  options: ReleaseOptions,
  found: BuilderName,
  env: Env,
  platform: Platform,
): Promise<ReleasePlan | undefined> {
  if (options.release.length === 0) return undefined;
  const { tags, commit } = await findTags(options.directory, env, platform);
  if (tags.length === 0) return undefined;
  if (!options.test || options.tests.length > 0 || options.distcheck !== "true") {
    throw refuse(
      "A release needs all the tests and the full distcheck.",
      "Leave test, tests and distcheck at their defaults in the job that releases.",
    );
  }
  if (found === "prove")
    throw refuse("An application has no tarball to release.", "Add a Makefile.PL, or remove the release input.");
  // A Makefile.PL beside dist.ini is a convenience for contributors: its tarball is not the author's.
  const isDzil = found !== "minilla" && isFile(path.join(options.directory, "dist.ini"));
  if (isDzil && options.builder !== "auto" && found !== "dzil") {
    throw refuse(
      `A Dist::Zilla project is released from dzil's build, not with builder ${found}.`,
      "Set builder to dzil or auto in the job that releases.",
    );
  }
  return {
    tags,
    builder: isDzil ? "dzil" : found,
    github: options.release.includes("github") ? githubTarget(options, env, commit) : undefined,
    pause: options.release.includes("pause") ? pauseTarget(options) : undefined,
  };
}
