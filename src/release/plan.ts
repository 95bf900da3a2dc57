// Decides what a run will publish, and with which credentials.

import { failure } from "../findings/finding.ts";
import type { Options } from "../options/parse.ts";
import type { Env } from "../system/platform.ts";
import type { TaggedCommit } from "./tag.ts";

export interface GitHubTarget {
  api: string;
  /** "owner/name" */
  repository: string;
  token: string;
  /** Where to create the tag, if GitHub does not have it yet. */
  commit?: string;
}

/** A token starts with the ID of its owner. */
export type PauseTarget = { url: string } & ({ user?: string; token: string } | { user: string; password: string });

export interface ReleasePlan {
  /** The tags on this commit. Only a dry run can have none. */
  tags: string[];
  /** For such a dry run, the tags of earlier releases. */
  tagsSoFar?: string[];
  /** A dry run in a terminal needs no credentials, and then knows less of its targets. */
  github?: GitHubTarget | "no-credentials";
  pause?: PauseTarget | Pick<PauseTarget, "url" | "user">;
}

type Credential = "githubToken" | "pauseToken" | "pauseUser" | "pausePassword" | "pauseUrl";
type ReleaseOptions = Pick<Options, Credential | "release" | "dryRun">;

const refuse = (message: string, hint: string) => failure("release-setup", message, { hint });

export const isLoopback = ({ hostname }: URL): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);

/** Whether a secret may be sent there. */
export const isSafeForSecrets = (url: URL): boolean =>
  url.protocol === "https:" || (url.protocol === "http:" && isLoopback(url));

function requireHttps(name: string, url: string): string {
  if (URL.canParse(url) && isSafeForSecrets(new URL(url)) && !new URL(url).username) return url.replace(/\/+$/, "");
  throw refuse(
    `${name} is ${url}, and credentials are sent over https only.`,
    "Use an https: URL with no login in it.",
  );
}

function checkToken(name: string, token: string): string {
  if (/^[!-~]+$/.test(token)) return token;
  throw refuse(
    `${name} contains a space, or another character that a token cannot have.`,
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
  const api = requireHttps("GITHUB_API_URL", env.GITHUB_API_URL || "https://api.github.com");
  return { api, repository, token: checkToken("github-token", githubToken), commit };
}

function pauseTarget({ pauseToken, pauseUser, pausePassword, pauseUrl }: ReleaseOptions): PauseTarget {
  const url = requireHttps("pause-url", pauseUrl);
  const owner = /^([\w-]{1,20}):/.exec(pauseToken ?? "")?.[1]?.toUpperCase();
  if (pauseToken) return { url, user: owner, token: checkToken("pause-token", pauseToken) };
  if (pauseUser && pausePassword) return { url, user: pauseUser.toUpperCase(), password: pausePassword };
  const hint =
    "Pass them from the repository's secrets, and check that those are set. In a terminal, set PAUSE_TOKEN, or PAUSE_USER and PAUSE_PASSWORD.";
  throw refuse("release: pause needs pause-token, or both pause-user and pause-password.", hint);
}

/** Refuses to release from a checkout if the inputs leave out some of the testing. */
export function requireFullRun({
  test,
  tests,
  shard,
  distcheck,
}: Pick<Options, "test" | "tests" | "shard" | "distcheck">): void {
  if (test && tests.length === 0 && !shard && distcheck === "true") return;
  throw refuse(
    "A release needs all the tests and the full distcheck.",
    "Leave test, tests, shard and distcheck at their defaults in the job that releases.",
  );
}

/** What this run will publish, checked before any work. Undefined when it publishes nothing. */
export function planRelease(options: ReleaseOptions, tagged: TaggedCommit, env: Env): ReleasePlan | undefined {
  const { tags, commit, isEdited, tagsSoFar } = tagged;
  if (options.release.length === 0 || (tags.length === 0 && !tagsSoFar)) return undefined;
  if (isEdited && !tagsSoFar)
    throw refuse(
      `The checkout has changes that are not in the tag ${tags[0]}.`,
      "Commit them and tag again, or stash them.",
    );
  const { githubToken, pauseToken, pausePassword, pauseUser, pauseUrl } = options;
  const needsNoLogin = options.dryRun && !env.GITHUB_REF;
  const github = () =>
    needsNoLogin && !(githubToken && env.GITHUB_REPOSITORY) ? "no-credentials" : githubTarget(options, env, commit);
  const pause = () =>
    needsNoLogin && !pauseToken && !pausePassword
      ? { url: requireHttps("pause-url", pauseUrl), user: pauseUser.toUpperCase() || undefined }
      : pauseTarget(options);
  return {
    tags,
    tagsSoFar,
    github: options.release.includes("github") ? github() : undefined,
    pause: options.release.includes("pause") ? pause() : undefined,
  };
}

export const hasLogin = (pause: ReleasePlan["pause"]): pause is PauseTarget =>
  pause !== undefined && ("token" in pause || "password" in pause);

/** An application has no tarball, so only its bundle can be released, and only to GitHub. */
export function requireBundleRelease({ github }: ReleasePlan, hasBundle: boolean): void {
  if (!hasBundle)
    throw refuse(
      "An application has no tarball to release.",
      "Set bundle to true to release its bundle on GitHub, or add a Makefile.PL.",
    );
  if (!github)
    throw refuse("An application has no tarball for PAUSE, and a bundle never goes there.", "Set release to github.");
}
