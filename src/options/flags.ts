// Reads the command line into inputs.

import { parseArgs } from "node:util";
import { BadInput } from "../system/errors.ts";
import type { Env } from "../system/platform.ts";
import { nearestWord } from "../system/spelling.ts";
import { INPUT_ROWS, type RawInputs } from "./table.ts";

/** The flags that only a terminal has. */
export const SWITCHES = {
  failed: "Run only the test files whose last run failed.",
  watch: "Run the tests again after each save.",
  bail: "Start no test file after one has failed.",
  verbose: "Or -v. Show all that the commands print, and each assertion as it runs.",
  json: "Print the JSON report on stdout, and everything else on stderr.",
  all: "With clean: also remove the prerequisites that were installed for this distribution.",
  "spelled-out": "With init: write the jobs out, in place of a call to the reusable workflow.",
  "in-build": "With exec: run the command in the folder that was built, such as the one that Dist::Zilla makes.",
  "without-network": "With exec: let the command reach no other host, and set NO_NETWORK_TESTING. Linux only.",
  "next-year": "With exec: put the command's clock 371 days ahead. Linux only.",
  help: "Show this text.",
  version: "Show dist-build's version.",
};
export type Switch = keyof typeof SWITCHES;

/** The sub-commands, each with what follows it. */
export const COMMANDS = {
  test: "[TEST...]",
  exec: "[DIR] -- COMMAND...",
  fix: "[DIR] [--dry-run]",
  explain: "[CODE]",
  bump: "[VERSION] [DIR]",
  init: "[DIR]",
  clean: "[DIR]",
  completion: "bash|zsh",
};
export type SubCommand = keyof typeof COMMANDS;

export const FLAGS = INPUT_ROWS.filter(([, input]) => !input.variable);

/** For each switch that is not for every command, the commands that take it. "" is a plain run. */
const TAKEN_BY: Partial<Record<Switch, (SubCommand | "")[]>> = {
  all: ["clean"],
  "in-build": ["exec"],
  "without-network": ["exec"],
  "next-year": ["exec"],
  "spelled-out": ["init"],
  failed: ["", "test"],
  watch: ["", "test"],
  bail: ["", "test"],
};
/** prove's flags that need no counterpart: the build is always tested, folders are searched, and output is our own. */
const NOT_NEEDED = /^--(lib|blib|recurse|(no-?)?colou?r|(no)?count|failures|comments|timer|quiet|QUIET|norc|trap)$/;
const NOT_NEEDED_LETTERS = "lbrcfoqQ";
/** What other flags of prove and make are called here. */
const HABITS: Record<string, string> = {
  V: "version",
  C: "working-directory",
  n: "dry-run",
  I: "env",
  state: "failed",
};
const usageError = (message: string) => new BadInput(message, "dist-build --help lists the options.");

function unknownFlag(typed: string): BadInput {
  const name = typed.replace(/^-+|=.*/gs, "");
  const names = [
    ...FLAGS.flatMap(([flag, { toggle }]) => (toggle ? [flag, `no-${flag}`] : flag)),
    ...Object.keys(SWITCHES),
  ];
  const habit = Object.entries(HABITS).find(([word]) => word === name || (word === "I" && typed.startsWith("-I")));
  const meant = habit?.[1] ?? nearestWord(name, names);
  const shown = typed.replace(/=.*/s, "");
  if (meant && `--${meant}` === shown) return usageError(`${shown} takes no value.`);
  return usageError(`There is no option ${shown}.${meant ? ` Did you mean --${meant}?` : ""}`);
}

/** Spells out prove's short flags, such as `-lvj4`. It takes the value of a final `j` from `words`. */
function longForms(word: string, words: string[]): string[] {
  const [, letters, j, jobs] = new RegExp(`^-([vh${NOT_NEEDED_LETTERS}]*)(j=?(\\d*))?$`).exec(word) ?? [];
  if (letters === undefined) throw unknownFlag(word);
  const value = j && (jobs || words.shift());
  if (j && !value) throw usageError("-j needs a number.");
  return [
    ...(letters.includes("v") ? ["--verbose"] : []),
    ...(letters.includes("h") ? ["--help"] : []),
    ...(j ? [`--test-jobs=${value}`] : []),
  ];
}

/**
 * Spells each input as --name=value, so that a toggle's value is optional and any value may start with a dash.
 * `rest` is what follows `--` or `::`, which is the first word of it.
 */
function joinValues(argv: string[]): { joined: string[]; rest: string[] } {
  const words = [...argv];
  const joined: string[] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === "--" || word === "::") return { joined, rest: [word, ...words] };
    const [name, input] =
      FLAGS.find(([flag, { toggle }]) => word === `--${flag}` || (toggle && word === `--no-${flag}`)) ?? [];
    if (/^-[^-]/.test(word)) joined.push(...longForms(word, words));
    else if (NOT_NEEDED.test(word)) continue;
    else if (!input) joined.push(word);
    else if (word !== `--${name}`) joined.push(`--${name}=false`);
    else if (input.toggle) joined.push(`${word}=${input.toggle.test(words[0] ?? "") ? words.shift() : "true"}`);
    else if (words.length) joined.push(`${word}=${words.shift()}`);
    else throw usageError(`${word} needs a value.`);
    // As with `env` or `sudo`, the command's own flags need no `--` before them.
    if (joined[0] === "exec" && joined.length > 1 && !word.startsWith("-") && !words.includes("--"))
      return { joined: joined.slice(0, -1), rest: ["--", word, ...words] };
  }
  return { joined, rest: [] };
}

/** Says what a word that is no flag stands for. Undefined leaves it to mean a sub-command, or else a folder. */
export type OperandKind = (word: string) => "tests" | "distribution" | undefined;

function readTokens(words: string[]) {
  const inputs: RawInputs = {};
  const switches = new Set<Switch>();
  const operands: string[] = [];
  for (const token of parseArgs({ args: words, strict: false, tokens: true }).tokens) {
    if (token.kind === "positional") operands.push(token.value);
    if (token.kind !== "option") continue;
    const [name, input] = INPUT_ROWS.find(([flag]) => flag === token.name) ?? [];
    if (input?.variable)
      throw usageError(`${token.rawName} would show in the process list. Set ${input.variable} instead.`);
    if (name) inputs[name] = input?.value === "LIST" ? `${inputs[name] ?? ""}\n${token.value}` : token.value;
    else if (Object.hasOwn(SWITCHES, token.name)) switches.add(token.name as Switch);
    else throw unknownFlag(token.rawName);
  }
  return { inputs, switches, operands };
}

export function parseFlags(argv: string[], env: Env, kindOf: OperandKind = () => undefined) {
  // A distribution in a folder that has a command's name is built, as any other.
  const isFolder = (word = "") => word !== "init" && kindOf(word) === "distribution";
  const { joined, rest } = joinValues(argv[0] === "exec" && isFolder("exec") ? argv.with(0, "./exec") : argv);
  const { inputs, switches, operands } = readTokens(joined);
  const [first = ""] = operands;
  const isTestFolder = first === "test" && kindOf(first) === "tests";
  const command =
    Object.hasOwn(COMMANDS, first) && !isFolder(first) && !isTestFolder ? (first as SubCommand) : undefined;

  const argsAt = command === "exec" ? 0 : rest.indexOf("::");
  /** The command for `exec`, or the arguments for each test. */
  const args = argsAt < 0 ? [] : rest.slice(argsAt + 1);
  const words = [...operands.slice(command ? 1 : 0), ...rest.slice(1, argsAt < 0 ? undefined : argsAt)];
  const takesWord = command === "explain" || command === "completion" || (command === "bump" && !isFolder(words[0]));
  /** The code, the shell or the version. */
  const word = takesWord ? words.shift() : undefined;
  const tests = command && command !== "test" ? [] : words.filter((name) => kindOf(name) === "tests");
  const folders = words.filter((name) => !tests.includes(name));
  if (folders.length > 1) throw usageError(`Expected one folder, or test files, but got ${folders.join(" and ")}.`);
  for (const [name, owners] of Object.entries(TAKEN_BY)) {
    if (switches.has(name as Switch) && !owners.includes(command ?? ""))
      throw usageError(`--${name} goes only with ${owners[0] ? `dist-build ${owners[0]}` : "a run of the tests"}.`);
  }
  inputs["working-directory"] = folders[0] ?? inputs["working-directory"];
  for (const [name, { variable }] of INPUT_ROWS) if (variable) inputs[name] = env[variable];
  return { inputs, switches, command, word, tests, args };
}
