// Chooses the statements of an old job that go into `setup`, which runs in bash at the repository's root before the build.

import { quote } from "shlex";
import { UNKNOWN } from "./commands.ts";
import { openExpressions } from "./expressions.ts";
import { isBash, type Task } from "./steps.ts";

/** The statement with the variables that it reads, because `setup` has a shell of its own and does not get `env`. */
function standingAlone({ text, scriptText = "", env, computes = [] }: Task): string {
  const code = `${text}\n${scriptText}`;
  const isRead = (name: string) =>
    new RegExp(String.raw`\$\{?${name}\b`).test(code) ||
    (name.startsWith("PG") && /\b(psql|create(db|user)|pg_isready)\b/.test(code)) ||
    (name.startsWith("MYSQL_") && /\b(mysql|mysqladmin|mariadb) /.test(code));
  const read = Object.entries(env).filter(([name]) => /^\w+$/.test(name) && isRead(name));
  return [
    ...read.map(([name, value]) => `export ${name}=${quote(value)}`),
    text,
    ...computes.map((name) => `echo "${name}=$${name}" >> "$GITHUB_ENV"`),
  ].join("\n");
}

/** Gives each task that prepares the machine its text for `setup`. One that cannot run there becomes unknown. */
export function withSetup(tasks: Task[]): Task[] {
  const lastTest = tasks.findLastIndex(({ runsTests }) => runsTests);
  const fits = (task: Task, index: number) =>
    index < lastTest &&
    task.folder === "." &&
    isBash(task.step) &&
    !task.step.isConditional &&
    !openExpressions(standingAlone(task)).length &&
    // Half of a recipe, such as a download without the build that follows, is of no use.
    !tasks.some(({ step, role, runsTests }) => step === task.step && role === "unknown" && !runsTests);
  // Packages are installed before `setup`. One that follows such a command may come from a source that it adds.
  const addsSource = tasks.findIndex(
    (task, index) =>
      task.role === "setup" && /apt|dpkg|brew tap/.test(task.scriptText ?? task.text) && fits(task, index),
  );
  return tasks.map((task, index) => {
    const needsSource = task.role === "packages" || /^(sudo )?apt(-get)? .*update/.test(task.text);
    const isSetup = task.role === "setup" || (needsSource && addsSource >= 0 && index > addsSource);
    if (isSetup && fits(task, index)) return { ...task, role: "setup", wants: { setup: [standingAlone(task)] } };
    return task.role === "setup" ? { ...task, ...UNKNOWN } : task;
  });
}

/** For a job that moves out of its container, where it was root. */
export const withSudo = (script: string): string =>
  script.replace(
    /(?<=^\s*|\b(?:then|else|do)\s+|(?:[;|]|&&)\s*)(?=(apt|apt-get|apt-key|add-apt-repository|dpkg|debconf-set-selections|locale-gen|ldconfig|service) )/gm,
    "sudo ",
  );
