// Goes through the steps of an old job, and collects what they install, set, build and test.

import path from "node:path";
import { quote } from "shlex";
import { realPath, within } from "../../system/files.ts";
import { readSource } from "../../system/text.ts";
import { purposeOfAction } from "./actions.ts";
import { isComputed, type Purpose, purposeOf, UNKNOWN, unwrapped } from "./commands.ts";
import { asText, openExpressions } from "./expressions.ts";
import type { OldStep, Variables } from "./old-workflows.ts";
import { type Statement, statementsOf } from "./shell.ts";
import { isToolVariable } from "./variables.ts";

/** One statement of a script, or one use of an action. */
export interface Task extends Purpose {
  step: OldStep;
  text: string;
  /** From the repository's root. */
  folder: string;
  env: Variables;
  /** Tests run in it, even if its role is unknown. */
  runsTests: boolean;
}

/** What the statements of a script change for those that follow. */
interface ShellState {
  env: Variables;
  folders: string[];
  /** What the job's later steps get, through GITHUB_ENV. */
  exported: Variables;
}

const SCRIPT_DEPTH = 3;
const pairOf = (assignment: string) => assignment.split(/=(.*)/s, 2) as [string, string];
const folderAt = (from: string, to: string) =>
  path.posix.join(
    /^\/|\$/.test(to) ? "" : from,
    to.replace(/^\$(\{\{ github.workspace \}\}|\{?GITHUB_WORKSPACE\}?)/, "."),
    ".",
  );

/** Puts in the values of the variables that the workflow sets. A word that is only a variable may become several. */
function expanded(words: string[], env: Variables): string[] {
  return words.flatMap((word) => {
    const text = word.replace(/\$(?:(\w+)|\{(\w+)\})/g, (all, bare, braced) => {
      const name = bare ?? braced;
      return Object.hasOwn(env, name) && !isComputed(env[name] ?? "") ? (env[name] ?? "") : all;
    });
    return /^\$\{?\w+\}?$/.test(word) ? (text.match(/\S+/g) ?? []) : text;
  });
}

/** The text of the repository's own shell script that a command starts, if it is one. */
function ownScript(root: string, folder: string, words: string[]): string | undefined {
  const hasShell = /^(bash|sh|source|\.)$/.test(words[0] ?? "");
  const [name = "", ...args] = words.slice(hasShell ? 1 : 0);
  const file = realPath(path.resolve(root, folder, name));
  if (args.length || !(hasShell || name.includes("/")) || !file || !within(realPath(root) ?? root, file))
    return undefined;
  const text = readSource(file);
  return (hasShell && text) || /^#!.*\b(ba)?sh\b/.test(text) ? asText(text) : undefined;
}

/** The purpose of a statement that only sets variables or changes the folder, after doing that to `state`. */
function changeState({ text, target }: Statement, words: string[], assignments: string[], state: ShellState) {
  const [program, ...args] = words;
  const here = state.folders.at(-1) ?? ".";
  if (program === "popd") state.folders.splice(Math.max(1, state.folders.length - 1));
  else if (program === "pushd") state.folders.push(folderAt(here, args[0] ?? "."));
  else if (program === "cd") state.folders.splice(-1, 1, folderAt(here, args[0] ?? "/"));
  else if (program === "echo" && /^\$\{?GITHUB_ENV\}?$/.test(target ?? "") && /^\w+=/.test(args.join(" "))) {
    const [name, value] = pairOf(args.join(" "));
    if (isToolVariable(name, value)) return { role: "covered" as const };
    if (isComputed(value)) return { role: "setup" as const };
    state.exported[name] = value;
  } else if (program === "export" || (!program && assignments.length)) {
    const pairs = (program ? args : assignments).filter((word) => /^\w+=/.test(word)).map(pairOf);
    const computed = pairs.filter(([name, value]) => isComputed(value) && !isToolVariable(name, value));
    Object.assign(state.env, Object.fromEntries(pairs.filter(([, value]) => !isComputed(value))));
    // A value that a shell must compute is handed from the set-up step to the later ones.
    const handedOn = computed.flatMap(([name]) => (program ? `echo "${name}=$${name}" >> "$GITHUB_ENV"` : []));
    if (computed.length) return { role: "setup" as const, text: [text, ...handedOn].join("\n") };
  } else return undefined;
  return { role: "covered" as const };
}

function tasksInScript(script: string, step: OldStep, state: ShellState, root: string, depth = 0): Task[] {
  return statementsOf(script).flatMap((statement): Task[] => {
    const commands = statement.commands.map((words) => unwrapped(expanded(words, state.env)));
    const { words, assignments } = commands[0] ?? { words: [], assignments: [] };
    const folder = state.folders.at(-1) ?? ".";
    const env = { ...state.env, ...Object.fromEntries(assignments.map(pairOf)) };
    const task = { step, text: statement.text, folder, env, runsTests: false };
    const isSimple = commands.length === 1 && !statement.isCompound;
    const change = isSimple && changeState(statement, words, assignments, state);
    if (change) return [{ ...task, ...change }];
    const inner = isSimple && depth < SCRIPT_DEPTH && ownScript(root, folder, words);
    if (inner) return tasksInScript(inner, step, { ...state, env, folders: [folder] }, root, depth + 1);

    const purpose = purposeOf(commands.map((command) => command.words));
    const runsTests = commands.some((command) => purposeOf([command.words]).role === "test") || purpose.role === "test";
    const writesFile = /^(echo|printf|cat)$/.test(words[0] ?? "") && statement.target !== undefined;
    const isLog =
      /GITHUB_(OUTPUT|STEP_SUMMARY)/.test(statement.text) ||
      (/GITHUB_PATH/.test(statement.text) && isToolVariable("PATH", statement.text));
    if (writesFile && !isLog && purpose.role === "covered") return [{ ...task, role: "setup" }];
    if (!statement.isCompound) return [{ ...task, ...purpose, runsTests }];
    // Its commands may not run, so none of them becomes an input.
    if (purpose.role === "packages" || purpose.role === "setup") return [{ ...task, role: "setup" }];
    const isIdle = purpose.role === "covered" && !purpose.isPartial && !Object.keys(purpose.wants ?? {}).length;
    return [{ ...task, ...(isIdle ? purpose : UNKNOWN), runsTests }];
  });
}

/** `setup` runs in bash at the repository's root, before the build, and has no secrets. */
function canBeSetup({ step, text, folder }: Task, inStep: Task[], isWindows: boolean): boolean {
  const isBash = step.shell ? /^(ba)?sh\b/.test(step.shell) : !isWindows;
  const isAllKnown = inStep.every(({ role }) => role !== "unknown");
  return isBash && isAllKnown && !step.isConditional && folder === "." && !openExpressions(text).length;
}

/** The statement with the variables that it reads, since `setup` does not get those of `env`. */
function withItsVariables({ text, env }: Task): string {
  const isRead = (name: string) =>
    new RegExp(String.raw`\$\{?${name}\b`).test(text) ||
    (name.startsWith("PG") && /\b(psql|create(db|user)|pg_isready)\b/.test(text)) ||
    (name.startsWith("MYSQL_") && /\b(mysql|mysqladmin|mariadb) /.test(text));
  const read = Object.entries(env).filter(([name]) => /^\w+$/.test(name) && isRead(name));
  return [...read.map(([name, value]) => `export ${name}=${quote(value)}`), text].join("\n");
}

export function tasksOf(steps: OldStep[], root: string, isWindows: boolean): Task[] {
  const exported: Variables = {};
  const tasks = steps.flatMap((step): Task[] => {
    const env = { ...exported, ...step.env };
    const folder = folderAt(".", step.folder);
    if (step.uses) {
      const purpose = purposeOfAction(step.uses, step.with);
      return [{ ...purpose, step, text: `uses: ${step.uses}`, folder: ".", env, runsTests: purpose.role === "test" }];
    }
    const script = step.run ?? "";
    // Cygwin and MSYS2 have a Perl of their own, and `shell: perl {0}` has no commands.
    if (!/^((ba)?sh|pwsh|powershell|cmd)( |$)/.test(step.shell ?? "bash"))
      return [{ ...UNKNOWN, step, text: script, folder, env, runsTests: false }];
    const withSlashes = isWindows && step.shell !== "bash" ? script.replaceAll("\\", "/") : script;
    return tasksInScript(withSlashes, step, { env, folders: [folder], exported }, root);
  });

  const lastTest = tasks.findLastIndex(({ runsTests }) => runsTests);
  const fits = (task: Task, index: number) =>
    index < lastTest &&
    canBeSetup(
      task,
      tasks.filter(({ step }) => step === task.step),
      isWindows,
    );
  // Packages are installed before `setup`. One that follows a set-up command may come from a source that this adds.
  const firstSetup = tasks.findIndex(
    (task, index) => task.role === "setup" && fits(task, index) && /apt|dpkg|brew/.test(task.text),
  );
  return tasks.map((task, index) => {
    const needsSource = task.role === "packages" || /^(sudo )?apt(-get)? .*update/.test(task.text);
    const followsSetup = needsSource && firstSetup >= 0 && index > firstSetup && fits(task, index);
    if (task.role !== "setup" && !followsSetup) return task;
    const text = withItsVariables(task);
    return fits(task, index) && !openExpressions(text).length
      ? { ...task, role: "setup", wants: {}, text }
      : { ...task, ...UNKNOWN };
  });
}
