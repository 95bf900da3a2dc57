// Runs a workflow under act, on this machine and with no Docker. The services are a world's, on loopback.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parse, stringify } from "yaml";
import { plant } from "../support/perl.js";
import { SECRETS } from "../support/publishers.js";
import { launch, ROOT } from "../support/step.js";
import { git } from "../support/world.js";

export const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");

/** The YAML examples of a page, parsed. */
export const examplesIn = (page) => [...read(page).matchAll(/```yaml\n([\s\S]*?)```/g)].map(([, yaml]) => parse(yaml));

const SYSTEMS = ["ubuntu-latest", "ubuntu-24.04", "macos-latest", "windows-latest"];
/** Matches `actions/attest@v4`. act has its own actions/checkout. */
const ACTION = /(?<=uses: )(?!actions\/checkout@)[\w-]+\/[\w-]+@[\w.]+/g;

/** From each `uses` to the folder that act takes it from. */
function repositories(root, workflow) {
  const ours = path.join(root, "dist-build");
  for (const part of ["action.yml", "package.json", "dist", "summary", ".github"])
    fs.cpSync(path.join(ROOT, part), path.join(ours, part), { recursive: true });
  const used = new Set(["org/dist-build@v1", ...(workflow + read(".github/workflows/dist.yml")).match(ACTION)]);
  return [...used].map((uses) => {
    const name = /\/(.*)@/.exec(uses)[1];
    if (name === "dist-build") return [uses, ours];
    const folder = path.join(root, "stand-ins", name);
    plant(folder, {
      "action.yml": stringify({ name, description: "A stand-in", runs: { using: "node24", main: `${name}.cjs` } }),
      [`${name}.cjs`]: read("__tests__/act/stand-in.cjs"),
    });
    return [uses, folder];
  });
}

const jsonLines = (text) => text.split("\n").flatMap((line) => (line.startsWith("{") ? JSON.parse(line) : []));

/**
 * Commits `files` with `workflow` (text or an object), and has act run it for a push of the branch or of `tag`.
 * act's cache lasts as long as the world. Every system of a matrix is this machine.
 */
export async function act(world, workflow, files, { tag, secrets = {} } = {}) {
  if (Object.keys(os.networkInterfaces()).join() !== "lo") throw new Error("Run these tests with `npm run test:act`.");
  const text = typeof workflow === "string" ? workflow : stringify(workflow);
  world.checkout({ ...files, ".github/workflows/ci.yml": text });
  git(world.workspace, "remote", "add", "origin", "https://github.com/kit/tally.git");
  if (tag) git(world.workspace, "tag", tag);
  const state = path.join(world.runner, "act");
  const ref = tag ? `refs/tags/${tag}` : "refs/heads/main";
  plant(state, { "calls.jsonl": "", "event.json": JSON.stringify({ ref, repository: { private: false } }) });

  const each = (flag, pairs) => pairs.flatMap(([name, value]) => [flag, `${name}=${value}`]);
  const variables = {
    GITHUB_API_URL: `${world.github.url}/api/v3`,
    STAND_IN_CALLS: path.join(state, "calls.jsonl"),
    STAND_IN_ARTIFACTS: path.join(state, "artifacts"),
  };
  const args = [
    ...["push", "--json", "--eventpath", path.join(state, "event.json"), "--concurrent-jobs", "2"],
    ...["--container-daemon-socket", "-", "--action-offline-mode", "--action-cache-path", path.join(state, "jobs")],
    ...["--cache-server-addr", "127.0.0.1", "--cache-server-path", path.join(world.root, "act-cache")],
    ...each(
      "--platform",
      SYSTEMS.map((system) => [system, "-self-hosted"]),
    ),
    ...each("--local-repository", repositories(state, text)),
    ...each("--secret", Object.entries({ GITHUB_TOKEN: SECRETS["github-token"], ...secrets })),
    ...each("--env", Object.entries(variables)),
  ];
  const PATH = `${path.join(ROOT, ".tools/node24/bin")}:${world.env.PATH}`;
  world.cpan.seen.length = 0;
  const { code, stdout, stderr } = await launch("act", args, {
    cwd: world.workspace,
    env: { ...world.env, PATH, ACT_DISABLE_VERSION_CHECK: "1" },
  });

  const events = jsonLines(`${stdout}\n${stderr}`);
  const commands = (name) => events.filter(({ command }) => command === name);
  return {
    code,
    log: events.map(({ job, msg }) => `[${job}] ${msg.trimEnd()}`).join("\n") || stderr,
    /** As "build success", in the order that they ended. */
    jobs: events.flatMap(({ jobID, jobResult }) => (jobResult ? `${jobID} ${jobResult}` : [])),
    /** As "error t/words.t:3". */
    annotations: ["error", "warning"].flatMap((level) =>
      commands(level).map(({ kvPairs }) => (kvPairs.file ? `${level} ${kvPairs.file}:${kvPairs.line}` : level)),
    ),
    /** The values that the steps of a job gave an output. */
    outputs: (job, output) =>
      commands("set-output").flatMap(({ jobID, name, arg }) => (jobID === job && name === output ? arg : [])),
    /** The inputs of each call of a stand-in. */
    calls: (name) =>
      jsonLines(fs.readFileSync(variables.STAND_IN_CALLS, "utf8")).flatMap(({ action, job, inputs }) =>
        action === name ? { job, ...inputs } : [],
      ),
    /** The releases that were downloaded from the mirror. */
    fetched: [...new Set(world.cpan.seen.flatMap(({ url }) => /[^/]+(?=\.tar\.gz$)/.exec(url.pathname) ?? []))].sort(),
  };
}
