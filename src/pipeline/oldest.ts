// `prereq-versions: oldest`: holds the prerequisites back, and finds the one to blame when a stage then fails.

import { hasProblems } from "../diagnose/test-file.ts";
import { CODES } from "../findings/codes.ts";
import { Failure, finding } from "../findings/finding.ts";
import { type Candidate, directRequirements } from "../prereqs/oldest/candidates.ts";
import { hideNewer } from "../prereqs/oldest/hide-newer.ts";
import { installOldest } from "../prereqs/oldest/install-oldest.ts";
import { withTools } from "../prereqs/tools.ts";
import type { Requirement } from "../project/requirement.ts";
import type { TestChoice } from "../reruns/sandbox.ts";
import { LimitExceeded } from "../system/errors.ts";
import type { Runner } from "../system/runner.ts";
import type { TestRun } from "../testing/run-tests.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";
import { planTests } from "./test.ts";
import { sourceFilesOf } from "./test-failure.ts";

/** The direct prerequisites that have a minimum, and the releases that stand for them. */
export interface HeldBack {
  bounded: Requirement[];
  held: Candidate[];
}

export async function holdBack(
  { installer, options, scratch }: RunContext,
  project: Project,
  requirements: Requirement[],
  runner: Runner,
) {
  const direct = directRequirements(project.declared, options, installer.search.isOwn);
  const { held, newestModules, findings } = await installOldest({ requirements, ...direct }, installer, runner);
  const env = hideNewer(project.buildDir.env, newestModules, requirements, installer.search, scratch);
  return { heldBack: { bounded: direct.bounded, held }, env, findings };
}

/** The test files that failed, where the rest have all run and passed. */
function failedTests(run: TestRun | undefined): TestChoice | undefined {
  const failed = run?.files.filter(hasProblems) ?? [];
  const standAlone = failed.every(
    ({ name, folder, bailOut }) => name.endsWith(".t") && !folder && bailOut === undefined,
  );
  return failed.length > 0 && standAlone ? { files: failed.map(({ name }) => name) } : undefined;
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
  const { builder, buildDir, sources } = project;
  // The sources as they were when this run began.
  const content = {
    ...sourceFilesOf(context, project),
    dir: project.generated ?? checkout.dir,
    since: performance.timeOrigin,
    products: project.generated ? [] : [...context.incremental.tree.products.keys()],
  };
  const origin = { content, tools: { ...buildDir, env }, builder, sources, place: context.scratch };
  const [suite, failed] = options.test ? [planTests(context, project), failedTests(results.tests)] : [];
  const words = thrown.findings.map(({ message }) => message).join("\n");
  // Whatever stops the search, the failure is still reported.
  const request = { bounded, held, words, origin, settings: build, suite, failed };
  const blamed = await blameOldest(request, installer, runner).catch((error) => {
    if (!(error instanceof Failure || error instanceof LimitExceeded)) throw error;
    return signal.aborted
      ? []
      : [finding("oldest-not-to-blame", `The search for a minimum that is too low stopped. ${error.message}`)];
  });
  const kept = context.ignores.keep(blamed);
  return new Failure([...kept, ...thrown.findings]);
}
