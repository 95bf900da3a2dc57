// The action's entry point: one run, on a GitHub runner.

import { GitHubHost } from "./hosts/github.ts";
import { run } from "./pipeline/run.ts";

const host = new GitHubHost();
run(host.inputs, host, host.workspace).then((code) => {
  process.exitCode = code;
});
