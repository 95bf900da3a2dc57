// Sets up the reruns that find a prerequisite to blame: one that is too old, or one that a refresh has upgraded.

import { hasProblems } from "../diagnose/test-file.ts";
import { CODES } from "../findings/codes.ts";
import { Failure, type Finding, finding } from "../findings/finding.ts";
import { withoutAuthorMode } from "../perl/environment.ts";
import { withTools } from "../prereqs/tools.ts";
import { upgradesIn } from "../prereqs/upgrades.ts";
import { blameOldest } from "../reruns/oldest/blame.ts";
import type { SandboxOrigin, TestChoice } from "../reruns/sandbox.ts";
import { blameUpgrades, notBlamed, type UpgradeTrial } from "../reruns/upgrades/blame.ts";
import { unpack } from "../system/archive.ts";
import { LimitExceeded } from "../system/errors.ts";
import type { Env } from "../system/platform.ts";
import type { TestRun } from "../testing/run-tests.ts";
import type { Project, RunContext } from "./context.ts";
import type { HeldBack } from "./oldest.ts";
import type { Stage } from "./stage.ts";
import { planTests } from "./test.ts";
import { sourceFilesOf } from "./test-failure.ts";

/** What the failed stage does, and so what a rerun must do to fail in the same way. */
export type FailedStep = "configure" | "build" | "test" | "distcheck";

/** The test files that failed, where the rest have all run and passed. */
function failedTests(run: TestRun | undefined): TestChoice | undefined {
  const failed = run?.files.filter(hasProblems) ?? [];
  const standAlone = failed.every(
    ({ name, folder, bailOut }) => name.endsWith(".t") && !folder && bailOut === undefined,
  );
  return failed.length > 0 && standAlone ? { files: failed.map(({ name }) => name) } : undefined;
}

/** The sources as they were when this run began. */
function originOf(context: RunContext, project: Project, env: Env): SandboxOrigin {
  const { builder, buildDir, sources, generated } = project;
  const content = {
    ...sourceFilesOf(context, project),
    dir: generated ?? context.checkout.dir,
    since: performance.timeOrigin,
    products: generated ? [] : [...context.incremental.tree.products.keys()],
  };
  const tools = { ...buildDir, env: withTools(env, context.toolsPrefix, context.platform) };
  return { content, tools, builder, sources, place: context.scratch };
}

const isOurTrouble = ({ code }: Finding) => code === "disk-full" || CODES[code].setup;
const isTimeout = ({ code }: Finding) => code === "timeout";

/** Whatever stops the search, the failure is still reported, after what the search has found. */
async function withFound(
  thrown: Failure,
  search: Promise<Finding[]>,
  stopped: (why: string) => Finding,
  { signal, ignores }: RunContext,
): Promise<Failure> {
  const found = await search.catch((error) => {
    if (!(error instanceof Failure || error instanceof LimitExceeded)) throw error;
    return signal.aborted ? [] : [stopped(error.message)];
  });
  return new Failure([...ignores.keep(found), ...thrown.findings]);
}

export async function withOldestBlamed(
  thrown: unknown,
  { bounded, held }: HeldBack,
  context: RunContext,
  project: Project,
  { runner, results }: Stage,
): Promise<unknown> {
  const { options, installer, build, signal } = context;
  if (!(thrown instanceof Failure) || signal.aborted || held.length === 0 || !options.secondLook) return thrown;
  if (thrown.findings.some((item) => isTimeout(item) || isOurTrouble(item))) return thrown;

  const origin = originOf(context, project, project.buildDir.env);
  const [suite, failed] = options.test ? [planTests(context, project), failedTests(results.tests)] : [];
  const words = thrown.findings.map(({ message }) => message).join("\n");
  const search = blameOldest({ bounded, held, words, origin, settings: build, suite, failed }, installer, runner);
  const stopped = (why: string) =>
    finding("oldest-not-to-blame", `The search for a minimum that is too low stopped. ${why}`);
  return withFound(thrown, search, stopped, context);
}

function trialsFor(step: FailedStep, context: RunContext, project: Project, run: TestRun | undefined): UpgradeTrial[] {
  if (step === "configure") return [{ failed: `${project.builder.script?.file ?? "Configure"} fails` }];
  if (step === "build") return [{ failed: "The build fails" }];
  if (step === "test") {
    const choices = [failedTests(run), planTests(context, project)];
    return choices.flatMap((tests) => (tests ? { tests, failed: "The tests fail" } : []));
  }
  const build = { failed: "The tarball's build fails" };
  if (!context.options.test) return [build];
  // The author's tests are not run from a tarball.
  const tests = planTests({ ...context, options: { ...context.options, authorTests: false } }, project);
  return [build, { tests, failed: "The tarball's tests fail" }];
}

export async function withUpgradesBlamed(
  thrown: unknown,
  step: FailedStep,
  context: RunContext,
  project: Project,
  { runner, results }: Stage,
): Promise<unknown> {
  const { options, installer, build, signal, env } = context;
  if (!(thrown instanceof Failure) || signal.aborted || thrown.findings.some(isOurTrouble)) return thrown;
  const { search, requirements } = installer;
  const upgrades = await upgradesIn(search);
  if (upgrades.length === 0) return thrown;

  async function blame(thrown: Failure): Promise<Finding[]> {
    const tarball = step === "distcheck" ? results.tarball?.path : undefined;
    if (step === "distcheck" && !tarball) return [notBlamed(upgrades, "there is no tarball to try again")];
    if (!options.secondLook) return [notBlamed(upgrades, "second-look is false, and the search repeats tests")];
    const origin = tarball
      ? {
          ...originOf(context, project, withoutAuthorMode(env)),
          content: { unpackInto: (folder: string) => unpack(tarball, folder) },
        }
      : originOf(context, project, env);
    const trials = trialsFor(step, context, project, results.tests);
    const hasHung = thrown.findings.some(isTimeout);
    return blameUpgrades({ upgrades, requirements, search, origin, settings: build, trials, hasHung }, runner);
  }
  const stopped = (why: string) => notBlamed(upgrades, `the search stopped: ${why.replace(/\.$/, "")}`);
  return withFound(thrown, blame(thrown), stopped, context);
}
