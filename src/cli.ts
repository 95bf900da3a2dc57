#!/usr/bin/env node
// The command's entry point: reads the flags, and starts a run or a sub-command.

import path from "node:path";
import { version } from "../package.json";
import { findingsOf } from "./findings/thrown.ts";
import { painterFor, TerminalHost } from "./hosts/terminal.ts";
import { helpText, parseFlags } from "./options/flags.ts";
import { redactor, secretsIn } from "./options/secrets.ts";
import { run } from "./pipeline/run.ts";
import { findingText } from "./report/plain.ts";

function print(text: string): number {
  process.stdout.write(text);
  return 0;
}

async function main(): Promise<number> {
  const { inputs, switches, init } = parseFlags(process.argv.slice(2), process.env);
  if (switches.has("help")) return print(helpText());
  if (switches.has("version")) return print(`dist-build ${version}\n`);
  const dir = path.resolve(inputs["working-directory"]?.trim() || ".");
  if (init) return print((await import("./commands/init.ts")).writeWorkflow(dir));
  return run(inputs, new TerminalHost(dir, switches, redactor(secretsIn(inputs))), process.cwd());
}

// A reader that has left, as `| head` does, is no reason to stop halfway.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

process.exitCode = await main().catch((error) => {
  for (const item of findingsOf(error)) process.stderr.write(`${findingText(item, painterFor(process.stderr))}\n`);
  return 2;
});
