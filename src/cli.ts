// The command's entry point: reads the flags, and starts a run or a sub-command.

import { version } from "../package.json";
import { aimAt, operandKind } from "./commands/target.ts";
import { findingsOf } from "./findings/thrown.ts";
import { painterFor, recordsHome, TerminalHost } from "./hosts/terminal.ts";
import { parseFlags } from "./options/flags.ts";
import { redactor, secretsIn } from "./options/secrets.ts";
import { run } from "./pipeline/run.ts";
import { findingText } from "./report/plain.ts";
import { printable } from "./system/text.ts";

let hasRun = false;

function print(text: string): number {
  process.stdout.write(printable(text));
  return 0;
}

function refuse(error: unknown): number {
  const paint = painterFor(process.stderr);
  for (const item of findingsOf(error))
    process.stderr.write(`${findingText({ ...item, message: printable(item.message) }, paint)}\n`);
  return 2;
}

async function main(): Promise<number> {
  const cwd = process.cwd();
  const { switches, command, tests, ...given } = parseFlags(process.argv.slice(2), process.env, operandKind(cwd));
  if (switches.has("help")) return print((await import("./commands/help.ts")).helpText());
  if (switches.has("version")) return print(`dist-build ${version}\n`);
  const inputs = aimAt(given.inputs, tests, cwd);
  const dir = inputs["working-directory"];
  if (command === "init")
    return print((await import("./commands/init.ts")).writeWorkflow(dir, switches.has("spelled-out")));
  if (command === "clean") {
    const dryRun = (inputs["dry-run"] ?? "false").toLowerCase() !== "false";
    const { clean } = await import("./commands/clean.ts");
    return print(await clean(dir, { records: recordsHome(), all: switches.has("all"), dryRun }));
  }
  const style = { json: switches.has("json"), verbose: switches.has("verbose"), testsNamed: tests.length > 0 };
  hasRun = true;
  return run(inputs, new TerminalHost(dir, style, redactor(secretsIn(inputs))), cwd);
}

// A reader that has left, as `| head` does, is no reason to stop halfway.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

/** `hasRun` tells a run of the pipeline from a sub-command, which uses little of the code. */
export const finished = main()
  .catch(refuse)
  .then((code) => {
    process.exitCode = code;
    return { hasRun };
  });
