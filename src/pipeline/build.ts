// The build stage.

import { buildOnce } from "../build/configure-and-build.ts";
import { compiledSources } from "../builders/toolchain.ts";
import { Failure, isError } from "../findings/finding.ts";
import { sha256 } from "../system/files.ts";
import { isInPlace } from "./configure-checkout.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";

export async function build(context: RunContext, project: Project, { runner, note }: Stage): Promise<void> {
  const { originals, lasting, checkout, installer } = context;
  // A prerequisite may bring headers and typemaps.
  const prerequisites = () => (compiledSources(checkout).length ? sha256(installer.releases.join(" ")) : "");
  const findings = await (isInPlace(project, context)
    ? lasting.build(project, prerequisites(), runner)
    : buildOnce(project, context.build, runner));
  if (findings.some(isError)) throw new Failure(findings);
  const { provenance } = lasting.tree;
  originals.settle("build", (file) => provenance.ruleFor(file) !== undefined);
  note(findings);
}
