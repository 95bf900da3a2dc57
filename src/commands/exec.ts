// `dist-build exec -- COMMAND`: builds what changed, and runs a command with the build and the prerequisites.

import { spawn } from "node:child_process";
import os from "node:os";
import { run } from "../pipeline/run.ts";
import { BadInput } from "../system/errors.ts";
import { type Env, launchOf, normaliseEnv, platformOf } from "../system/platform.ts";
import { which } from "../system/which.ts";
import { BUILD_ONLY, type Invocation, terminalFor } from "./invocation.ts";

/** The command gets the terminal. Resolves to its exit status, in the form that a shell gives. */
function runAttached([name = "", ...words]: string[], variables: Env, cwd?: string): Promise<number> {
  const platform = platformOf(process.platform);
  const env = { ...normaliseEnv(process.env, platform), ...variables };
  const program = which(name, env, platform);
  if (!program) {
    process.stderr.write(`dist-build: ${name} is not a program on PATH, in the build or among the prerequisites.\n`);
    return Promise.resolve(127);
  }
  const { file, args, verbatim } = launchOf(program, words, env, platform);
  const child = spawn(file, args, { cwd, env, stdio: "inherit", windowsVerbatimArguments: verbatim });
  // A terminal sends Ctrl-C to the command too, and a debugger must get it only once.
  const passedOn = process.stdin.isTTY ? ["SIGTERM", "SIGHUP"] : ["SIGTERM", "SIGHUP", "SIGINT"];
  for (const signal of passedOn as NodeJS.Signals[]) process.on(signal, () => child.kill(signal));
  process.on("SIGQUIT", () => {});
  return new Promise((resolve) => {
    child.on("error", (error) => {
      process.stderr.write(`dist-build: ${name} could not start: ${error.message}\n`);
      resolve(126);
    });
    child.on("exit", (code, signal) => resolve(code ?? 128 + os.constants.signals[signal ?? "SIGKILL"]));
  });
}

export async function exec(invocation: Invocation): Promise<number> {
  const { args, inputs, cwd, switches } = invocation;
  if (args.length === 0) throw new BadInput("exec needs a command.", "For example: dist-build exec -- perl -d t/sum.t");
  let status: number | undefined;
  const host = terminalFor(invocation, {
    quiet: true,
    async useBuild(variables, built) {
      const { variablesOfFlags } = await import("../reruns/conditions/for-exec.ts");
      const { perl, env, platform, scratch } = built;
      const signal = new AbortController().signal; // Its only children are a short compile and a check.
      const conditions = await variablesOfFlags(switches, { perl, env, platform, signal, place: scratch });
      status = await runAttached(
        args,
        { ...variables, ...conditions },
        switches.has("in-build") ? built.dir : undefined,
      );
    },
  });
  const code = await run({ ...inputs, ...BUILD_ONLY, "fail-on": "error" }, host, cwd);
  return status ?? code;
}
