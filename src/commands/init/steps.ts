// Goes through the steps of an old job, and collects what they install, set, build and test.

import path from "node:path";
import { realPath, within } from "../../system/files.ts";
import { readSource } from "../../system/text.ts";
import { purposeOfAction } from "./actions.ts";
import { isComputed, type Purpose, purposeOf, UNKNOWN, unwrapped } from "./commands.ts";
import { asText } from "./expressions.ts";
import type { OldStep, Variables } from "./old-workflows.ts";
import { type Statement, statementsOf, takenBranch } from "./shell.ts";
import { isToolVariable } from "./variables.ts";

/** One statement of a script, or one use of an action. */
export interface Task extends Purpose {
  step: OldStep;
  text: string;
  /** The repository's own script that has it, if the step does not. */
  script?: string;
  /** The text of the script that it starts. */
  scriptText?: string;
  /** From the repository's root. */
  folder: string;
  env: Variables;
  /** Tests run in it, even if its role is unknown. */
  runsTests: boolean;
  /** The variables that it exports with a value that a shell must compute. */
  computes?: string[];
}

/** What the statements of a script change for those that follow. */
interface ShellState {
  env: Variables;
  folders: string[];
  /** What the job's later steps get, through GITHUB_ENV. */
  exported: Variables;
}

const SCRIPT_DEPTH = 3;
export const isBash = ({ shell, system }: OldStep): boolean =>
  shell ? /^(ba)?sh\b/.test(shell) : system !== "Windows";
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

interface OwnScript {
  name: string;
  text: string;
}

/** The repository's own shell script that a command starts, if it is one. */
function ownScript(root: string, folder: string, words: string[]): OwnScript | undefined {
  const hasShell = /^(bash|sh|source|\.)$/.test(words[0] ?? "");
  const name = words[hasShell ? 1 : 0] ?? "";
  const file = realPath(path.resolve(root, folder, name));
  if (!(hasShell || name.includes("/")) || !file || !within(realPath(root) ?? root, file)) return undefined;
  const text = readSource(file);
  return (hasShell && text) || /^#!.*\b(ba)?sh\b/.test(text) ? { name, text: asText(text) } : undefined;
}

/** A script is taken apart if it tests, or if inputs can say all of it. One that installs on the machine is kept whole. */
function tasksForScript(call: Omit<Task, "role">, { name, text }: OwnScript, parts: Task[]): Task[] {
  const isAllKnown = parts.every(({ role }) => role !== "unknown" && role !== "setup");
  const hasInputs = parts.some(({ role, wants = {} }) => role === "build" || Object.keys(wants).length);
  if (parts.some(({ runsTests }) => runsTests) || (isAllKnown && hasInputs))
    return parts.map((part) => ({ script: name, ...part }));
  const installs = parts.some((part) => /^[^#\n]*\b(sudo|apt|apt-get|brew) /m.test(part.scriptText ?? part.text));
  return [{ ...call, scriptText: text, role: installs ? "setup" : "unknown" }];
}

/** The purpose of a statement that only sets variables or changes the folder, after doing that to `state`. */
function changeState({ target }: Statement, words: string[], assignments: string[], state: ShellState) {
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
    for (const [name] of computed) delete state.env[name];
    if (computed.length) return { role: "setup" as const, computes: program ? computed.map(([name]) => name) : [] };
  } else return undefined;
  return { role: "covered" as const };
}

function tasksInScript(script: string, step: OldStep, state: ShellState, root: string, depth = 0): Task[] {
  return statementsOf(script).flatMap((statement): Task[] => {
    const expand = (words: string[]) => expanded(words, { RUNNER_OS: step.system, ...state.env });
    const branch = statement.isCompound ? takenBranch(statement.text, expand) : undefined;
    if (branch !== undefined) return tasksInScript(branch, step, state, root, depth);
    const commands = statement.commands.map((words) => unwrapped(expand(words)));
    const { words, assignments } = commands[0] ?? { words: [], assignments: [] };
    const folder = state.folders.at(-1) ?? ".";
    const env = { ...state.env, ...Object.fromEntries(assignments.map(pairOf)) };
    const task = { step, text: statement.text, folder, env, runsTests: false };
    const isSimple = commands.length === 1 && !statement.isCompound;
    const change = isSimple && changeState(statement, words, assignments, state);
    if (change) return [{ ...task, ...change }];
    const inner = isSimple && depth < SCRIPT_DEPTH && ownScript(root, folder, words);
    if (inner) {
      const parts = tasksInScript(inner.text, step, { ...state, env, folders: [folder] }, root, depth + 1);
      return tasksForScript(task, inner, parts);
    }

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

/** Matches a command that installs the prerequisites of the distribution. */
const INSTALLS_PREREQS = /--installdeps|\b(carton|cpm) install|install-with-cp|\b(Makefile|Build)\.PL/;

export function tasksOf(steps: OldStep[], root: string): Task[] {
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
    const withSlashes = isBash(step) ? script : script.replaceAll("\\", "/");
    return tasksInScript(withSlashes, step, { env, folders: [folder], exported }, root);
  });
  // A job may start the tests with a program of its own. That cannot be carried over, but what the tests need can.
  const prepared = tasks.some(({ runsTests }) => runsTests)
    ? -1
    : tasks.findIndex(({ text }) => INSTALLS_PREREQS.test(text));
  const isOwnRunner = ({ role, step, text }: Task, index: number) =>
    prepared >= 0 && index > prepared && role === "unknown" && !step.uses && /^[^|;]*(tests?\b|\.t\b)/.test(text);
  return tasks.map((task, index) => (isOwnRunner(task, index) ? { ...task, runsTests: true } : task));
}
