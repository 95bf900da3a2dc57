// A plain `dist-build`: one run of the pipeline, with the test files that the command line chooses.

import path from "node:path";
import { quote } from "shlex";
import { hasProblems } from "../diagnose/test-file.ts";
import { run } from "../pipeline/run.ts";
import { fixableText } from "../report/patch.ts";
import type { Conclusion } from "../report/write.ts";
import { selectTests } from "../testing/selection.ts";
import { failedTests, rememberResults } from "./failed-tests.ts";
import { type Invocation, terminalFor } from "./invocation.ts";
import { withoutTarball } from "./target.ts";

/** The same command line, for only the files that failed where there are any. */
function commandToRepeat({ argv, tests, dir, inputs }: Invocation, { results }: Conclusion): string {
  const hasFailedFiles = !inputs.tarball && results.tests?.files.some(hasProblems) && failedTests(dir).length > 0;
  const ownWords = argv.includes("::") ? argv.indexOf("::") : argv.length;
  const isDropped = (word: string, index: number) =>
    index < ownWords &&
    (word === "--failed" ||
      (index === 0 && word === "test") ||
      (tests.includes(word) && !/^--./.test(argv[index - 1] ?? "")));
  const words = hasFailedFiles ? ["--failed", ...argv.filter((word, index) => !isDropped(word, index))] : argv;
  return ["dist-build", ...words.map(quote)].join(" ");
}

/** With `signal`, this is one run of many under --watch. Resolves to the exit code and what the run found. */
export async function runOnce(invocation: Invocation, signal?: AbortSignal): Promise<[number, Conclusion | undefined]> {
  const { dir, cwd, switches, args } = invocation;
  let { inputs } = invocation;
  const failed = switches.has("failed") || signal ? failedTests(dir) : [];
  if (switches.has("failed")) {
    const named = inputs.tests?.trim() && selectTests(inputs.tests.trim().split("\n"), dir);
    const chosen = failed.filter((file) => !named || named.includes(file));
    if (chosen.length === 0 && !signal) {
      process[switches.has("json") ? "stderr" : "stdout"].write(
        "No test file failed when it last ran, so there is nothing to run.\n",
      );
      return [0, undefined];
    }
    if (chosen.length) inputs = withoutTarball({ ...inputs, tests: chosen.join("\n") });
  }

  let concluded: Conclusion | undefined;
  const host = terminalFor(invocation, {
    testsNamed: invocation.tests.length > 0 || switches.has("failed") || signal !== undefined,
    selection: { args, bail: switches.has("bail"), verbose: switches.has("verbose"), first: signal ? failed : [] },
    lastWords(conclusion) {
      concluded = conclusion;
      if (conclusion.results.tests && !inputs.tarball) rememberResults(dir, conclusion.results.tests);
      const isFailure = !conclusion.report.ok && conclusion.results.stages.length > 0;
      const again = isFailure && !signal && `To run it again: ${commandToRepeat(invocation, conclusion)}`;
      return [fixableText(conclusion.report.findings, path.relative(cwd, dir)), again].filter(Boolean).join("\n");
    },
    stopped: signal,
  });
  return [await run(inputs, host, cwd, signal), concluded];
}
