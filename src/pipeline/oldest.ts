// `prereq-versions: oldest`: holds the prerequisites back, and finds the one to blame when a stage then fails.

import path from "node:path";
import { hasProblems } from "../diagnose/test-file.ts";
import { CODES } from "../findings/codes.ts";
import { Failure, finding } from "../findings/finding.ts";
import { chosenRequirements } from "../prereqs/collect.ts";
import { type Candidate, directRequirements } from "../prereqs/oldest/candidates.ts";
import { hideNewer } from "../prereqs/oldest/hide-newer.ts";
import { stockOldest } from "../prereqs/oldest/stock.ts";
import { withTools } from "../prereqs/tools.ts";
import type { Requirement } from "../project/requirement.ts";
import type { Used } from "../reruns/fresh-copy.ts";
import { walk } from "../system/files.ts";
import type { Runner } from "../system/runner.ts";
import type { TestPlan, TestRun } from "../testing/run-tests.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";
import { planTests } from "./test.ts";

/** The direct prerequisites that have a minimum, and the releases that stand for them. */
export interface HeldBack {
  bounded: Requirement[];
  held: Candidate[];
}

export async function holdBack({ installer, options, scratch }: RunContext, project: Project, runner: Runner) {
  const requirements = chosenRequirements(project.declared, options);
  const direct = directRequirements(project.declared, options, installer.search.isOwn);
  const { held, kin, findings } = await stockOldest({ requirements, ...direct }, installer, runner);
  const env = hideNewer(project.buildDir.env, kin, requirements, installer.search, scratch);
  return { heldBack: { bounded: direct.bounded, held }, env, findings };
}

/** The test files that failed, where the rest have all run and passed. */
function failedTests(run: TestRun | undefined): TestPlan | undefined {
  const failed = run?.files.filter(hasProblems) ?? [];
  const standAlone = failed.every(
    ({ name, folder, bailOut }) => name.endsWith(".t") && !folder && bailOut === undefined,
  );
  return failed.length > 0 && standAlone ? { files: failed.map(({ name }) => name), jobs: 1 } : undefined;
}

/** The sources as they were when this run began. */
function originOf({ checkout, originals }: RunContext, { generated }: Project): Used {
  const since = performance.timeOrigin;
  if (generated)
    return { dir: generated, since, files: walk(generated), originalOf: (file) => path.join(generated, file) };
  return { ...checkout, since, originalOf: (file) => originals.copyOf(file) };
}

/** `thrown`, with the minimums that are to blame for it ahead of its own findings. */
export async function withBlame(
  thrown: unknown,
  { bounded, held }: HeldBack,
  context: RunContext,
  project: Project,
  { runner, results }: Stage,
): Promise<unknown> {
  const { options, installer, checkout, build, platform, signal } = context;
  if (!(thrown instanceof Failure) || signal.aborted || held.length === 0 || !options.secondLook) return thrown;
  if (thrown.findings.some(({ code }) => code === "timeout" || code === "disk-full" || CODES[code].setup))
    return thrown;

  const { blameOldest } = await import("../reruns/oldest/blame.ts");
  const env = withTools(project.buildDir.env, context.toolsPrefix, platform);
  const trial = {
    ...{ checkout, build, origin: originOf(context, project) },
    products: project.generated ? [] : [...context.lasting.tree.products.keys()],
    dist: { ...project, buildDir: { ...project.buildDir, env } },
  };
  const tests = options.test && {
    suite: { ...planTests(context, project), jobs: 1 },
    failed: failedTests(results.tests),
  };
  const words = thrown.findings.map(({ message }) => message).join("\n");
  // Whatever stops the search, the failure itself stands.
  const blamed = await blameOldest({ bounded, held, words, trial, ...tests }, installer, runner).catch((error) => {
    if (!(error instanceof Failure)) throw error;
    return signal.aborted
      ? []
      : [finding("oldest-not-to-blame", `The search for one to blame stopped. ${error.message}`)];
  });
  const kept = blamed.filter(({ code }) => !options.ignore.includes(code));
  return new Failure([...kept, ...thrown.findings]);
}
