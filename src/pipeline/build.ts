// The build stage.

import { buildOnce } from "../build/configure-and-build.ts";
import { compiledSources } from "../builders/toolchain.ts";
import { Failure, isError } from "../findings/finding.ts";
import { sha256 } from "../system/files.ts";
import { isInPlace } from "./configure-checkout.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";

export async function build(context: RunContext, project: Project, { runner, note }: Stage): Promise<void> {
  const { originals, incremental, checkout, installer } = context;
  // A prerequisite may bring headers and typemaps.
  const prerequisites = () => (compiledSources(checkout).length ? sha256(installer.releases.join(" ")) : "");
  const findings = await (isInPlace(project, context)
    ? incremental.build(project, prerequisites(), runner)
    : buildOnce(project, context.build, runner));
  if (findings.some(isError)) throw new Failure(findings);
  incremental.adoptEqualFiles(project.buildDir.dir);
  originals.settle("build", (file) => incremental.tree.finder.isTarget(file));
  note(findings);
}
