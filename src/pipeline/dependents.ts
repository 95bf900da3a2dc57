// The dependents stage: tests other distributions against this build.

import { libOf } from "../perl/environment.ts";
import { layOutBuild, placeInOurs } from "../reruns/dependents/our-build.ts";
import { testDependents } from "../reruns/dependents/test-dependents.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";

export async function dependents(
  { options, cores, installer }: RunContext,
  { name, builder, buildDir, sources, declared }: Project,
  stage: Stage,
): Promise<void> {
  const build = layOutBuild(buildDir, builder.build !== undefined);
  const { results, findings } = await testDependents(
    {
      ours: { name, build, env: buildDir.env, requires: declared.prereqs.map(({ module }) => module) },
      modules: options.dependents,
      jobs: options.jobs ?? cores,
      locate: (causes) => placeInOurs(causes, libOf(build, buildDir.platform), sources),
    },
    installer,
    stage.runner,
  );
  stage.results.dependents = results;
  stage.note(findings);
}
