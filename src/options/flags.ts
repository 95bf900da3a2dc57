// Reads the command line into inputs, and words --help.

import { parseArgs } from "node:util";
import { BadInput } from "../system/errors.ts";
import type { Env } from "../system/platform.ts";
import { INPUT_ROWS, type RawInputs } from "./table.ts";

const SWITCHES = {
  verbose: "Show what the commands print. This is the default when the output is not a terminal.",
  json: "Print the JSON report on stdout, and all else on stderr.",
  help: "Show this text.",
  version: "Show dist-build's version.",
};

const FLAGS = INPUT_ROWS.filter(([, input]) => !input.variable);
const usageError = (message: string) => new BadInput(message, "dist-build --help lists the options.");

/** Spells each input as --name=value, so that a toggle's value is optional and any value may start with a dash. */
function joinValues(argv: string[]): string[] {
  const words = [...argv];
  const joined: string[] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === "--") return [...joined, word, ...words];
    const [name, input] =
      FLAGS.find(([flag, { toggle }]) => word === `--${flag}` || (toggle && word === `--no-${flag}`)) ?? [];
    if (!input) joined.push(word);
    else if (word !== `--${name}`) joined.push(`--${name}=false`);
    else if (input.toggle) joined.push(`${word}=${input.toggle.test(words[0] ?? "") ? words.shift() : "true"}`);
    else if (words.length) joined.push(`${word}=${words.shift()}`);
    else throw usageError(`${word} needs a value.`);
  }
  return joined;
}

export function parseFlags(argv: string[], env: Env) {
  const { tokens } = parseArgs({ args: joinValues(argv), strict: false, tokens: true });
  const inputs: RawInputs = {};
  const switches = new Set<string>();
  const folders: string[] = [];
  for (const token of tokens) {
    if (token.kind === "positional") folders.push(token.value);
    if (token.kind !== "option") continue;
    const [name, input] = INPUT_ROWS.find(([flag]) => flag === token.name) ?? [];
    if (input?.variable)
      throw usageError(`${token.rawName} would show in the process list. Set ${input.variable} instead.`);
    if (name) inputs[name] = input?.value === "LIST" ? `${inputs[name] ?? ""}\n${token.value}` : token.value;
    else if (token.name === "h") switches.add("help");
    else if (Object.hasOwn(SWITCHES, token.name)) switches.add(token.name);
    else throw usageError(`There is no option ${token.rawName}.`);
  }
  const init = folders[0] === "init" && folders.shift() !== undefined;
  if (folders.length > 1) throw usageError(`Expected one folder, but got ${folders.join(" and ")}.`);
  inputs["working-directory"] = folders[0] ?? inputs["working-directory"];
  for (const [name, { variable }] of INPUT_ROWS) if (variable) inputs[name] = env[variable];
  return { inputs, switches, init };
}

export function helpText(): string {
  const entry = (flag: string, about: string) =>
    `  ${flag}\n${about.replaceAll("`", "").replace(/(.{1,72})(?: |$)/g, "      $1\n")}`;
  const flags = FLAGS.map(([name, { toggle, value, about, fallback, shownDefault = fallback }]) =>
    entry(
      toggle ? `--${name}, --no-${name}` : `--${name} ${value}`,
      shownDefault ? `${about} Default: ${shownDefault}` : about,
    ),
  );
  const variables = INPUT_ROWS.flatMap(([, { variable }]) => variable ?? []);
  return [
    "Usage: dist-build [DIR] [options]   configure, build, test and check a Perl distribution\n",
    "       dist-build init [DIR]        write a GitHub workflow for it\n\nOptions:\n",
    ...flags,
    ...Object.entries(SWITCHES).map(([name, about]) => entry(`--${name}`, about)),
    `\nSecrets come from ${variables.join(", ")}.\n`,
    "Exit codes: 0 passed, 1 the distribution failed, 2 bad usage or a broken machine.\n",
  ].join("");
}
