// A test's surroundings: services that last, and a runner that is new for each job.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { startCache } from "./cache.js";
import { startCpan } from "./cpan.js";
import { plant } from "./perl.js";
import { SECRETS, startGitHub, startPause } from "./publishers.js";
import { launch, ROOT, runAction } from "./step.js";

export function git(cwd, ...args) {
  const when = "2026-02-02T10:00:00Z";
  const env = { PATH: process.env.PATH, GIT_AUTHOR_DATE: when, GIT_COMMITTER_DATE: when };
  return execFileSync(
    "git",
    ["-c", "user.name=tests", "-c", "user.email=tests@example.org", "-c", "safe.directory=*", ...args],
    { cwd, env, encoding: "utf8" },
  ).trim();
}

export async function openWorld(releases) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "dist-build-test-")));
  const [cpan, cache, github, pause] = await Promise.all([
    startCpan(path.join(root, "cpan"), releases),
    startCache(),
    startGitHub(),
    startPause(),
  ]);
  const runner = path.join(root, "runner");
  const workspace = path.join(runner, "repo");
  const env = {
    PATH: `${runner}/bin:${process.env.PATH}`,
    HOME: `${runner}/home`,
    TMPDIR: `${runner}/tmp`,
    LANG: "C.UTF-8",
    PERL5LIB: `${runner}/lib`,
  };
  const runnerEnv = {
    ...env,
    ...cache.env,
    GITHUB_WORKSPACE: workspace,
    GITHUB_REPOSITORY: "kit/tally",
    GITHUB_SHA: "c0ffee",
    GITHUB_REF: "refs/heads/main",
    GITHUB_API_URL: `${github.url}/api/v3`,
    RUNNER_TEMP: `${runner}/tmp`,
    RUNNER_TOOL_CACHE: `${runner}/tools`,
  };

  /** A new runner with `files` committed. Of `machine`, bin/ is on PATH and lib/ in PERL5LIB. */
  function checkout(files, machine = {}) {
    fs.rmSync(runner, { recursive: true, force: true });
    for (const folder of ["home", "tmp", "tools"]) fs.mkdirSync(path.join(runner, folder), { recursive: true });
    plant(runner, machine);
    plant(workspace, files);
    for (const args of [
      ["init", "-q"],
      ["add", "-Af"],
      ["commit", "-qm", "Sample"],
    ])
      git(workspace, ...args);
  }

  /** The action as one more step on the present runner. */
  async function step(inputs = {}, { env: extra, ...options } = {}) {
    cpan.seen.length = 0;
    const safe = { mirror: cpan.url, "pause-url": pause.url, "github-token": SECRETS["github-token"] };
    const result = await runAction({ ...safe, ...inputs }, { ...runnerEnv, ...extra }, options);
    const fetched = new Set(cpan.seen.flatMap(({ url }) => /[^/]+(?=\.tar\.gz$)/.exec(url.pathname) ?? []));
    return { ...result, fetched: [...fetched].sort() };
  }

  function job(files, inputs, { machine, ...options } = {}) {
    checkout(files, machine);
    return step(inputs, options);
  }

  function cli(args, { env: extra, ...options } = {}) {
    const words = args[0] === "init" ? args : ["--mirror", cpan.url, ...args];
    return launch(process.execPath, [path.join(ROOT, "dist/cli.js"), ...words], {
      cwd: workspace,
      env: { ...env, ...extra },
      ...options,
    });
  }

  function close() {
    for (const service of [cpan, cache, github, pause]) service.stop();
    fs.rmSync(root, { recursive: true, force: true });
  }
  return { root, runner, workspace, env, cpan, cache, github, pause, checkout, step, job, cli, close };
}
