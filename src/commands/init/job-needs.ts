// Works out what one row of an old job needs to test a distribution, and what of it cannot be carried over.

import fs from "node:fs";
import path from "node:path";
import { shorten } from "../../system/text.ts";
import { actionName } from "./actions.ts";
import { joinWants, type Wants } from "./commands.ts";
import type { Adopted } from "./distributions.ts";
import { type Machine, machineOf } from "./machines.ts";
import { type Leftover, mappingOf, type OldJob, type Variables } from "./old-workflows.ts";
import { carryServices, type Services, throughLoopback } from "./services.ts";
import { withSetup, withSudo } from "./setup.ts";
import { type Task, tasksOf } from "./steps.ts";
import { isToolVariable, sortVariables } from "./variables.ts";

export interface JobNeeds {
  job: OldJob;
  /** Undefined for a job that only passes results on, such as one that uploads the coverage. */
  machine?: Machine;
  wants: Wants;
  env: Variables;
  secretEnv: Variables;
  tokens: Variables;
  services: Services;
  left: Leftover[];
}

const oneLine = (text: string) => shorten(text.trim().replace(/\s*\\?\n\s*/g, " "), 110);
const shown = ({ script, text }: Task) => oneLine(script ? `${text} (in ${script})` : text);
const PUBLISHES = /\bcpan-upload|\b(dzil|minil) release|\bgh release|action-gh-release|upload-to-cpan/;

/** A workflow that only a person, a clock or a release starts has another purpose than testing each change. */
function runsOnChanges({ events }: OldJob): boolean {
  const filters = Object.keys(mappingOf(events.push));
  const isForTags = filters.includes("tags") && !filters.some((key) => key.startsWith("branches"));
  return "pull_request" in events || ("push" in events && !isForTags);
}

/** A folder that the repository does not have is taken for a built copy of the distribution. */
function isAbout({ folder, text }: Task, { folder: own }: Adopted, job: OldJob, root: string): boolean {
  if (!own || `${folder}/`.startsWith(`${own}/`)) return true;
  if (folder !== ".") return !fs.existsSync(path.join(root, folder));
  return text.includes(own) || job.steps.some(({ uses = "" }) => actionName(uses) === "actions/download-artifact");
}

/** The folders of other distributions that the job configured before `test`, and had not tested by then. */
function builtFor(test: Task | undefined, all: Task[], own: Task[]): string[] {
  const before = test ? all.slice(0, all.indexOf(test)) : [];
  return before
    .filter((task) => task.role === "build" && !own.includes(task) && /(Makefile|Build)\.PL/.test(task.text))
    .map(({ folder }) => folder)
    .filter((folder) => !/^\.|^\//.test(folder) && !before.some((task) => task.runsTests && task.folder === folder));
}

/** What the steps do that the new workflow does not. */
function stepLeftovers(tasks: Task[], carried: Variables): Leftover[] {
  return tasks.flatMap((task) => {
    const { role, isPartial, step, text, env } = task;
    const say = (what: string) => ({ place: step.place, what });
    if (role === "unknown" || isPartial) return say(`${role === "unknown" ? "" : "A part of: "}${shown(task)}`);
    const ofInstaller = /\b(cpanm|cpm|carton)\b/.test(text) ? Object.entries(env) : [];
    return ofInstaller.flatMap(([name, value]) =>
      name in carried || isToolVariable(name, value) ? [] : say(`The variable ${name}, which only an installer got.`),
    );
  });
}

/** The job's variables and services as the new job needs them, for the tests that ran with `variables`. */
function surroundings(job: OldJob, leavesContainer: boolean, variables: Variables, wanted: Wants) {
  const assignments = Object.entries(variables).map((pair) => pair.join("="));
  const addresses = [...assignments, ...(wanted["configure-args"] ?? []), ...(wanted.setup ?? [])].join("\n");
  const { services, left } = carryServices(job.spec.services, leavesContainer ? addresses : undefined);
  const moved = (text: string) => (leavesContainer ? throughLoopback(text, services) : text);
  const values = Object.entries(variables).map(([name, value]) => [
    name,
    moved(`${name}=${value}`).slice(name.length + 1),
  ]);
  const sorted = sortVariables(Object.fromEntries(values), wanted);
  const adjusted = {
    "configure-args": wanted["configure-args"]?.slice(-1).map(moved),
    setup: wanted.setup?.map((text) => (leavesContainer ? withSudo(moved(text)) : text)),
  };
  return {
    ...sorted,
    services,
    wants: joinWants([{ ...wanted, ...adjusted }, sorted.wants]),
    left: [...left, ...sorted.left],
  };
}

/** The secret that a step gives to Codecov's action. */
function codecovToken({ step, wants }: Task): Variables {
  const token = wants?.["coverage-to"]?.includes("codecov") && (step.with.token ?? step.env.CODECOV_TOKEN);
  return token ? sortVariables({ CODECOV_TOKEN: token }).tokens : {};
}

/**
 * One entry for each command that tests `adopted`, because each may have other variables. None if the job runs on a
 * machine that the matrix cannot name.
 */
export function needsOf(job: OldJob, adopted: Adopted, root: string): JobNeeds[] {
  const found = machineOf(job);
  if (!runsOnChanges(job) || typeof found === "string") return [];
  const { machine, leavesContainer } = found;
  const isOwn = (task: Task) => isAbout(task, adopted, job, root);
  const all = withSetup(tasksOf(job.steps, root));
  const tasks = all.filter((task) => !/^(build|test)$/.test(task.role) || isOwn(task));
  const tests = tasks.filter((task) => task.runsTests && isOwn(task));
  const wanted = joinWants([...tasks.map(({ wants }) => wants), { siblings: builtFor(tests[0], all, tasks) }]);
  const uploadTokens: Variables = Object.assign({}, ...tasks.map(codecovToken));
  if (!tests.length) {
    const isIdle = all.length && all.every(({ role, isPartial }) => role === "covered" && !isPartial);
    const { "extra-modules": modules, ...wants } = wanted;
    return isIdle && !modules
      ? [{ job, wants, env: {}, secretEnv: {}, tokens: uploadTokens, services: {}, left: [] }]
      : [];
  }

  const ofBuild: Variables = Object.assign({}, ...tasks.map(({ role, env }) => (role === "build" ? env : {})));
  const ofSteps = stepLeftovers(tasks, Object.assign({}, ofBuild, ...tests.map(({ env }) => env)));
  const ofContainer = Object.keys(machine.container ? mappingOf(job.spec.container) : {}).flatMap((key) =>
    /^(image|env)$/.test(key) ? [] : `The key "${key}" of the container.`,
  );
  return tests.map(({ env }) => {
    const { left, tokens, ...needs } = surroundings(job, leavesContainer, { ...ofBuild, ...env }, wanted);
    const ofJob = [...left, ...ofContainer].map((what) => ({ place: job.place, what: oneLine(what) }));
    return { ...needs, job, machine, tokens: { ...tokens, ...uploadTokens }, left: [...ofJob, ...ofSteps] };
  });
}

/** Why nothing of a job was carried over, and the steps of it that nothing else does. */
export function jobLeftovers(job: OldJob, root: string): Leftover[] {
  const found = machineOf(job);
  const steps = tasksOf(job.steps, root).filter(({ role }) => /^(unknown|test|setup)$/.test(role));
  const reason = job.spec.uses
    ? `calls ${job.spec.uses}`
    : !runsOnChanges(job)
      ? "does not run on a push to a branch or on a pull request"
      : typeof found === "string"
        ? found
        : "does not test the distribution with a command that init knows";
  const publishes = steps.some(({ text }) => PUBLISHES.test(text))
    ? " It publishes, as the new workflow does: keep only one of the two."
    : "";
  return [
    { place: job.place, what: `The job ${job.id}, which ${reason}.${publishes}` },
    ...steps
      .filter(({ step }, index) => steps[index - 1]?.step !== step)
      .map((task) => ({ place: task.step.place, what: shown(task) })),
  ];
}
