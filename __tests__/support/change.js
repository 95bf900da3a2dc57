// A pull request or a push as actions/checkout leaves it: one commit deep, with the rest only at the origin.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { onTestFinished } from "vitest";
import { plant } from "./perl.js";
import { serve } from "./serve.js";
import { git } from "./world.js";

/**
 * Fills the world's workspace. `moved` is a later commit of the base branch, and `at` is "head" for a checkout of the
 * branch in place of the merge commit. Returns the runner's variables, and the commits.
 */
export function checkOutChange(world, before, after, { event = "pull_request", payload, moved, at, machine } = {}) {
  const { root, runner, workspace } = world;
  const origin = path.join(root, "server/kit/tally");
  world.checkout({ empty: "" }, machine);
  for (const folder of [workspace, origin]) {
    fs.rmSync(folder, { recursive: true, force: true });
    fs.mkdirSync(folder, { recursive: true });
    git(folder, "init", "-qb", "main");
  }
  git(origin, "config", "uploadpack.allowAnySHA1InWant", "true");
  function commit(files) {
    git(origin, "rm", "-rqf", "--ignore-unmatch", ".");
    plant(origin, files);
    git(origin, "add", "-Af");
    git(origin, "commit", "-q", "--allow-empty", "-m", "Sample");
    return git(origin, "rev-parse", "HEAD");
  }
  const fork = commit(before);
  const base = moved ? commit(moved) : fork;
  git(origin, "checkout", "-qb", "topic", fork);
  const head = commit(after);
  const isMerged = event === "pull_request" && at !== "head";
  if (isMerged) {
    git(origin, "checkout", "-qb", "merge", base);
    git(origin, "merge", "-q", "--no-ff", "-m", "Merge", head);
  }
  const sha = git(origin, "rev-parse", "HEAD");
  git(workspace, "remote", "add", "origin", `file://${origin}`);
  git(workspace, "fetch", "-q", "--no-tags", "--depth=1", "origin", sha);
  git(workspace, "checkout", "-q", "--detach", sha);

  // As on GitHub, the event may name an older commit of the base branch than the merge has.
  const pull = { pull_request: { base: { sha: isMerged ? fork : base }, head: { sha: head } } };
  const file = path.join(runner, "event.json");
  fs.writeFileSync(file, JSON.stringify({ ...(event === "push" ? { before: base, after: head } : pull), ...payload }));
  return { env: { GITHUB_SHA: sha, GITHUB_EVENT_NAME: event, GITHUB_EVENT_PATH: file }, base, head };
}

/** The action, in the job for that change. */
export const jobForChange = (world, before, after, inputs = {}, options = {}) =>
  world.step({ distcheck: false, ...inputs }, { env: checkOutChange(world, before, after, options).env });

/** Serves the origin over HTTP on loopback, only to those who send `token`, and makes that the checkout's origin. */
export async function servePrivately({ root, workspace }, token) {
  const login = `Basic ${Buffer.from(`x-access-token:${token}`).toString("base64")}`;
  const server = await serve(({ method, url, headers, body }) => {
    if (headers.authorization !== login) return [401, "", { "www-authenticate": 'Basic realm="git"' }];
    const env = {
      PATH: process.env.PATH,
      GIT_PROJECT_ROOT: path.join(root, "server"),
      GIT_HTTP_EXPORT_ALL: "1",
      REQUEST_METHOD: method,
      PATH_INFO: url.pathname,
      QUERY_STRING: url.search.slice(1),
      CONTENT_TYPE: headers["content-type"],
      GIT_PROTOCOL: headers["git-protocol"],
    };
    const { stdout } = spawnSync("git", ["http-backend"], { env, input: body });
    const end = stdout.indexOf("\r\n\r\n");
    const type = /^content-type: (.*)/im.exec(stdout.toString("latin1", 0, end))?.[1];
    return [200, stdout.subarray(end + 4), { "content-type": type }];
  });
  onTestFinished(server.stop);
  git(workspace, "remote", "set-url", "origin", `${server.url}/kit/tally`);
  return server;
}
