// When the tests or the build have failed, looks for the edit of the change that is to blame.

import fs from "node:fs";
import path from "node:path";
import { authoringToolFor } from "../builders/all-builders.ts";
import type { Finding } from "../findings/finding.ts";
import { isError } from "../findings/finding.ts";
import { withPrefix } from "../perl/environment.ts";
import { blameBuild, blameTests, type ChangeSearch, hasTimeToBlame, testsToBlame } from "../reruns/change/blame.ts";
import { regenerator } from "../reruns/change/regenerate.ts";
import type { RevertSite } from "../reruns/change/revert.ts";
import type { Suite } from "../reruns/rerun.ts";
import { unlessRefused } from "../reruns/sandbox.ts";
import { walk } from "../system/files.ts";
import type { Runner } from "../system/runner.ts";
import { changeOf } from "./change.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";

const MOST_SECONDS = 120;
/** Someone who names test files in a terminal is waiting for the prompt. */
const MOST_SECONDS_WHEN_NAMED = 5;

const secondsFor = ({ host }: RunContext) => (host.testsNamed ? MOST_SECONDS_WHEN_NAMED : MOST_SECONDS);

/** `dir` is the folder that was built. */
function siteOf(context: RunContext, { generated, sources }: Project, dir: string, runner: Runner): RevertSite {
  const { checkout, originals, incremental, perl, platform, tag } = context;
  // The checkout as it was when this run began, less what earlier builds made.
  const own = {
    dir: checkout.dir,
    files: checkout.files,
    originalOf: (file: string) => originals.copyOf(file),
    checkout,
    since: performance.timeOrigin,
    products: [...incremental.tree.products.keys()],
  };
  if (!generated) return { dir, sources, unbuilt: own };

  const unbuilt = {
    dir: generated,
    files: walk(generated),
    originalOf: (file: string) => path.join(generated, file),
    since: Infinity,
  };
  const tool = !context.given && authoringToolFor(context.builderName);
  if (!tool) return { dir, sources, unbuilt, generated };
  const env = withPrefix(context.env, context.tools.prefix.path, platform);
  const scratch = fs.mkdtempSync(path.join(context.scratch, "regenerated-"));
  const regenerated = regenerator(tool, own, { checkout, tag, perl, platform, env, scratch }, runner);
  return { dir, sources, unbuilt, generated, regenerated };
}

/** Shows `failures` to someone who is waiting, and then does the search. Resolves to the findings that it adds. */
async function blame(
  context: RunContext,
  project: Project,
  { runner, results }: Stage,
  failed: { dir: string; findings: Finding[] },
  search: (request: ChangeSearch) => Promise<Finding[]>,
): Promise<Finding[]> {
  const change = context.options.secondLook && (await changeOf(context, results));
  if (!change || change.edits.length === 0) return [];
  context.host.showEarly?.(failed.findings);
  const seconds = secondsFor(context);
  const site = siteOf(context, project, failed.dir, runner.aside({ seconds, log: () => {} }));
  try {
    return context.ignores.keep((await unlessRefused(search({ change, site, seconds }), runner)) ?? []);
  } catch (error) {
    if (!context.signal.aborted) throw error;
    return []; // After Ctrl-C, what had failed is still shown.
  }
}

export async function blameForTests(context: RunContext, project: Project, stage: Stage, suite: Suite) {
  const [quickest] = testsToBlame(suite);
  if (!quickest || context.options.base === "none") return [];
  const { dir } = suite.built.buildDir;
  if (hasTimeToBlame(quickest, suite, secondsFor(context)))
    return blame(context, project, stage, { dir, findings: suite.first.findings }, (request) =>
      blameTests(suite, request),
    );
  const advice = context.host.testsNamed ? " A run that names no test files has more time." : "";
  stage.runner.log(`Looking for an edit that broke ${quickest.name} would take too long.${advice}`);
  return [];
}

/** A compiler's error has its line, and needs no search. */
export async function blameForBuild(context: RunContext, project: Project, stage: Stage, findings: Finding[]) {
  const errors = findings.filter(isError);
  if (errors.some(({ code, line }) => line || code === "timeout")) return [];
  const { builder, buildDir, sources } = project;
  const build = { settings: context.build, runner: stage.runner };
  const search = (request: ChangeSearch) =>
    blameBuild(
      { content: request.site.unbuilt, tools: buildDir, builder, sources, build, place: context.scratch },
      errors,
      request,
    );
  return blame(context, project, stage, { dir: buildDir.dir, findings: errors }, search);
}
