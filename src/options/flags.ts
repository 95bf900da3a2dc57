// Reads the command line into inputs.

import { parseArgs } from "node:util";
import { BadInput } from "../system/errors.ts";
import type { Env } from "../system/platform.ts";
import { nearestWord } from "../system/spelling.ts";
import { INPUT_ROWS, type RawInputs } from "./table.ts";

export const SWITCHES = {
  verbose: "Show what the commands print. This is the default when the output is not a terminal.",
  json: "Print the JSON report on stdout, and all else on stderr.",
  all: "With clean: also remove the prerequisites that were installed for this distribution.",
  "spelled-out": "With init: write the three jobs out, in place of a call to the reusable workflow.",
  help: "Show this text.",
  version: "Show dist-build's version.",
};

export const COMMANDS = ["init", "clean"] as const;
export const FLAGS = INPUT_ROWS.filter(([, input]) => !input.variable);

const SWITCH_OWNERS = { all: "clean", "spelled-out": "init" };
/** What prove's and make's letters are called here. */
const HABITS: Record<string, string> = {
  j: "test-jobs",
  v: "verbose",
  V: "version",
  C: "working-directory",
  n: "dry-run",
};
const usageError = (message: string) => new BadInput(message, "dist-build --help lists the options.");

function unknownFlag(typed: string): BadInput {
  const name = typed.replace(/^-+|=.*/gs, "");
  const names = [
    ...FLAGS.flatMap(([flag, { toggle }]) => (toggle ? [flag, `no-${flag}`] : flag)),
    ...Object.keys(SWITCHES),
  ];
  const habit = /^-[a-z]\d*$/i.test(typed) ? HABITS[name.charAt(0)] : undefined;
  const meant = habit ?? nearestWord(name, names);
  const shown = typed.replace(/=.*/s, "");
  if (meant && `--${meant}` === shown) return usageError(`${shown} takes no value.`);
  return usageError(`There is no option ${shown}.${meant ? ` Did you mean --${meant}?` : ""}`);
}

/** Spells each input as --name=value, so that a toggle's value is optional and any value may start with a dash. */
function joinValues(argv: string[]): string[] {
  const words = [...argv];
  const joined: string[] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === "--") return [...joined, word, ...words];
    const [name, input] =
      FLAGS.find(([flag, { toggle }]) => word === `--${flag}` || (toggle && word === `--no-${flag}`)) ?? [];
    if (/^-[^-]/.test(word) && word !== "-h") throw unknownFlag(word);
    if (!input) joined.push(word);
    else if (word !== `--${name}`) joined.push(`--${name}=false`);
    else if (input.toggle) joined.push(`${word}=${input.toggle.test(words[0] ?? "") ? words.shift() : "true"}`);
    else if (words.length) joined.push(`${word}=${words.shift()}`);
    else throw usageError(`${word} needs a value.`);
  }
  return joined;
}

/** Says what a word that is no flag stands for. Undefined leaves it to mean a sub-command, or else a folder. */
export type OperandKind = (word: string) => "tests" | "distribution" | undefined;

export function parseFlags(argv: string[], env: Env, kindOf: OperandKind = () => undefined) {
  const { tokens } = parseArgs({ args: joinValues(argv), strict: false, tokens: true });
  const inputs: RawInputs = {};
  const switches = new Set<string>();
  const operands: string[] = [];
  for (const token of tokens) {
    if (token.kind === "positional") operands.push(token.value);
    if (token.kind !== "option") continue;
    const [name, input] = INPUT_ROWS.find(([flag]) => flag === token.name) ?? [];
    if (input?.variable)
      throw usageError(`${token.rawName} would show in the process list. Set ${input.variable} instead.`);
    if (name) inputs[name] = input?.value === "LIST" ? `${inputs[name] ?? ""}\n${token.value}` : token.value;
    else if (token.name === "h") switches.add("help");
    else if (Object.hasOwn(SWITCHES, token.name)) switches.add(token.name);
    else throw unknownFlag(token.rawName);
  }

  // A distribution in a folder called clean is built, as any other.
  const command = COMMANDS.find((name) => name === operands[0] && (name === "init" || kindOf(name) !== "distribution"));
  const words = operands.slice(command ? 1 : 0);
  const tests = command ? [] : words.filter((word) => kindOf(word) === "tests");
  const folders = words.filter((word) => !tests.includes(word));
  if (folders.length > 1) throw usageError(`Expected one folder, or test files, but got ${folders.join(" and ")}.`);
  for (const [name, owner] of Object.entries(SWITCH_OWNERS))
    if (switches.has(name) && command !== owner) throw usageError(`--${name} goes only with dist-build ${owner}.`);
  inputs["working-directory"] = folders[0] ?? inputs["working-directory"];
  for (const [name, { variable }] of INPUT_ROWS) if (variable) inputs[name] = env[variable];
  return { inputs, switches, command, tests };
}
