// The action's entry point: one run, on a GitHub runner.

import { GitHubHost } from "./hosts/github.ts";
import { run } from "./pipeline/run.ts";

const host = new GitHubHost();
process.exitCode = await run(host.inputs, host, host.workspace);
