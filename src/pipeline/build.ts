// The build stage.

import { buildOnce } from "../build/configure-and-build.ts";
import { compiledSources } from "../builders/toolchain.ts";
import { Failure, isError } from "../findings/finding.ts";
import { sha256 } from "../system/files.ts";
import { isInPlace } from "./configure-checkout.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";

export async function build(context: RunContext, project: Project, stage: Stage): Promise<void> {
  const { runner, note } = stage;
  const { originals, incremental, checkout, installer, siblings, options, signal } = context;
  const hasC = compiledSources(checkout).length > 0;
  // What is installed must not go on counting.
  const isMeasured = hasC && options.test && options.coverage !== undefined && !options.install;
  const instrumented =
    isMeasured && (await (await import("../testing/coverage-xs.ts")).instrumentedEnv(project.buildDir, signal));
  const { builder, sources } = project;
  const buildable = { builder, sources, buildDir: { ...project.buildDir, env: instrumented || project.buildDir.env } };
  // A prerequisite may bring headers and typemaps, and a .PL file may load one.
  const builtWith = sha256([...installer.releases, siblings?.digest, instrumented ? "gcov" : ""].join(" "));
  const findings = await (isInPlace(project, context)
    ? incremental.build(buildable, builtWith, runner)
    : buildOnce(buildable, context.build, runner));
  if (findings.some(isError)) {
    const { blameForBuild } = await import("./change-blame.ts");
    throw new Failure([...(await blameForBuild(context, project, stage, findings)), ...findings]);
  }
  incremental.adoptEqualFiles(project.buildDir.dir);
  originals.settle("build", (file) => incremental.tree.finder.isTarget(file));
  note(findings);
}
