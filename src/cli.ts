// The command's entry point: reads the flags, and starts a run or a sub-command.

import { version } from "../package.json";
import type { Invocation } from "./commands/invocation.ts";
import { aimAt, operandKind, withoutTarball } from "./commands/target.ts";
import { runOnce } from "./commands/test.ts";
import { findingsOf } from "./findings/thrown.ts";
import { painterFor, recordsHome } from "./hosts/terminal.ts";
import { parseFlags } from "./options/flags.ts";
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
  const [cwd, argv] = [process.cwd(), process.argv.slice(2)];
  const { switches, command, word, tests, args, ...given } = parseFlags(argv, process.env, operandKind(cwd));
  if (switches.has("help")) return print((await import("./commands/help.ts")).helpText());
  if (switches.has("version")) return print(`dist-build ${version}\n`);
  if (command === "explain") return print((await import("./commands/explain.ts")).explain(word));
  if (command === "completion") return print((await import("./commands/completion.ts")).completionScript(word));

  const aimed = aimAt(given.inputs, tests, cwd);
  const dir = aimed["working-directory"];
  const inputs = command === "test" ? withoutTarball(aimed) : aimed;
  const invocation: Invocation = { cwd, dir, inputs, switches, args, tests, argv };
  const dryRun = (inputs["dry-run"] ?? "false").toLowerCase() !== "false";
  if (command === "init") {
    const { init } = await import("./commands/init/init.ts");
    return print(await init({ dir, inputs, isSpelledOut: switches.has("spelled-out"), isDryRun: dryRun }));
  }
  if (command === "clean") {
    const { clean } = await import("./commands/clean.ts");
    return print(await clean(dir, { records: recordsHome(), all: switches.has("all"), dryRun }));
  }
  if (command === "bump") return print(await (await import("./commands/bump.ts")).bump(invocation, word, dryRun));
  if (command === "fix") return (await import("./commands/fix.ts")).fix(invocation, dryRun);
  if (command === "exec") return (await import("./commands/exec.ts")).exec(invocation);
  if (switches.has("watch")) return (await import("./commands/watch.ts")).watchAndRun(invocation);
  hasRun = true;
  return (await runOnce(invocation))[0];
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
