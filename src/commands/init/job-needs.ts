// Works out what one row of an old job needs to test a distribution, and what of it cannot be carried over.

import fs from "node:fs";
import path from "node:path";
import { shorten } from "../../system/text.ts";
import { actionName } from "./actions.ts";
import { joinWants, type Wants } from "./commands.ts";
import type { Adopted } from "./distributions.ts";
import { type Machine, machineOf } from "./machines.ts";
import { type Leftover, mappingOf, type OldJob, systemOf, type Variables } from "./old-workflows.ts";
import { carryServices, type Services, throughLoopback } from "./services.ts";
import { type Task, tasksOf } from "./steps.ts";
import { sortVariables } from "./variables.ts";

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
const tasksIn = (job: OldJob, root: string) =>
  tasksOf(job.steps, root, systemOf(String(job.spec["runs-on"])) === "Windows");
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

/** Outside a container, a job is not root. */
const withSudo = (script: string) =>
  script.replace(
    /^(?=(apt|apt-get|apt-key|add-apt-repository|dpkg|debconf-set-selections|locale-gen|ldconfig|service) )/gm,
    "sudo ",
  );

/** Undefined if the job does not test `adopted`, or does so on a machine that the matrix cannot name. */
export function needsOf(job: OldJob, adopted: Adopted, root: string): JobNeeds | undefined {
  const found = machineOf(job);
  if (!runsOnChanges(job) || typeof found === "string") return undefined;
  const isOwn = (task: Task) => isAbout(task, adopted, job, root);
  const tasks = tasksIn(job, root).filter((task) => !/^(build|test)$/.test(task.role) || isOwn(task));
  const wanted = joinWants(tasks.map(({ wants, role, text }) => (role === "setup" ? { setup: [text] } : wants)));
  if (!tasks.some((task) => task.runsTests && isOwn(task))) {
    const isIdle = job.steps.length && tasks.every(({ role, isPartial }) => role === "covered" && !isPartial);
    const wants = { "coverage-to": wanted["coverage-to"] };
    return isIdle ? { job, wants, env: {}, secretEnv: {}, tokens: {}, services: {}, left: [] } : undefined;
  }

  const building = tasks.filter(({ role, runsTests }) => role === "build" || runsTests);
  const variables: Variables = Object.assign({}, ...building.map(({ env }) => env));
  const assignments = Object.entries(variables).map((pair) => pair.join("="));
  const addresses = [...assignments, ...(wanted["configure-args"] ?? []), ...(wanted.setup ?? [])].join("\n");
  const { services, left: ofServices } = carryServices(
    job.spec.services,
    found.leavesContainer ? addresses : undefined,
  );
  const moved = (text: string) => (found.leavesContainer ? throughLoopback(text, services) : text);
  const movedVariables = Object.entries(variables).map(([name, value]) => [
    name,
    moved(`${name}=${value}`).slice(name.length + 1),
  ]);
  const { left: ofVariables, ...sorted } = sortVariables(Object.fromEntries(movedVariables), "author-tests" in wanted);
  const uploads = tasks.map(({ step, wants }) =>
    wants?.["coverage-to"]?.includes("codecov")
      ? sortVariables({ CODECOV_TOKEN: step.with.token ?? step.env.CODECOV_TOKEN ?? "" }, false).tokens
      : {},
  );
  const adjusted = {
    "configure-args": wanted["configure-args"]?.slice(-1).map(moved),
    setup: wanted.setup?.map((text) => (found.leavesContainer ? withSudo(moved(text)) : text)),
  };
  const ofContainer = found.machine.container
    ? Object.keys(mappingOf(job.spec.container)).filter((key) => !/^(image|env)$/.test(key))
    : [];
  const ofJob = [...ofServices, ...ofVariables, ...ofContainer.map((key) => `The key "${key}" of the container.`)];
  return {
    ...sorted,
    job,
    machine: found.machine,
    wants: joinWants([{ ...wanted, ...adjusted }, sorted.wants]),
    tokens: Object.assign({}, sorted.tokens, ...uploads),
    services,
    left: [
      ...ofJob.map((what) => ({ place: job.place, what: oneLine(what) })),
      ...tasks.flatMap(({ role, isPartial, step, text }) =>
        role === "unknown" || isPartial
          ? { place: step.place, what: `${role === "unknown" ? "" : "A part of: "}${oneLine(text)}` }
          : [],
      ),
    ],
  };
}

/** Why nothing of a job was carried over, and the steps of it that nothing else does. */
export function jobLeftovers(job: OldJob, root: string): Leftover[] {
  const found = machineOf(job);
  const steps = tasksIn(job, root).filter(({ role }) => role === "unknown" || role === "test");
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
      .map(({ step, text }) => ({ place: step.place, what: oneLine(text) })),
  ];
}
