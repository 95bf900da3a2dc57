// Has an authoring tool write the distribution, as the first part of configure.

import path from "node:path";
import { authoringToolFor } from "../builders/all-builders.ts";
import { diagnoseCommand } from "../diagnose/failed-command.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import { Failure } from "../findings/finding.ts";
import { withPrefix } from "../perl/environment.ts";
import { configureRequirements, declarationFinder } from "../prereqs/collect.ts";
import { dropEmptyTwin } from "../project/changes.ts";
import type { Runner } from "../system/runner.ts";
import type { RunContext } from "./context.ts";

export const generatedFolder = (scratch: string): string => path.join(scratch, "generated");

/** Resolves to the folder that a tool made, in this run or for the given tarball; undefined where there is none. */
export async function generate(context: RunContext, runner: Runner): Promise<string | undefined> {
  const { checkout, installer, tools, toolRequirements, given, perl, platform, scratch } = context;
  if (given && toolRequirements.length > 0) await tools.installAndSave(toolRequirements, runner);
  const authoringTool = authoringToolFor(context.builderName);
  if (given || !authoringTool) return given?.folder;

  const folder = generatedFolder(scratch);
  await authoringTool({
    checkout,
    folder,
    perl,
    platform,
    scratch,
    env: withPrefix(context.env, tools.prefix.path, platform),
    tag: context.tag,
    ensureInstalled: (requirements) => tools.ensureInstalled(requirements, runner),
    installAndSave: (requirements) => tools.installAndSave([...requirements, ...toolRequirements], runner),
    async ensureConfigurable() {
      const locate = declarationFinder(checkout.dir, undefined);
      return installer.ensureInstalled(await configureRequirements(checkout.dir, "META", [], locate), runner);
    },
    async run(command, config, succeeded = () => true) {
      const outcome = await runner.run(command);
      if (outcome.ok && succeeded()) return outcome.lines();
      const sources = new SourceMap(checkout, command.cwd ?? checkout.dir, platform);
      throw new Failure(diagnoseCommand(outcome, sources, "configure-failed", config));
    },
  });
  dropEmptyTwin(folder);
  return folder;
}
