// Has an authoring tool write the distribution, as the first part of configure.

import { authoringToolFor } from "../builders/all-builders.ts";
import { diagnoseCommand } from "../diagnose/failed-command.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import { Failure } from "../findings/finding.ts";
import { withPrefix } from "../perl/environment.ts";
import type { Runner } from "../system/runner.ts";
import type { RunContext } from "./context.ts";

/** Resolves to the folder that the tool made; undefined for a distribution that has no such tool. */
export async function generate(context: RunContext, runner: Runner): Promise<string | undefined> {
  const { checkout, tools, perl, platform, scratch } = context;
  return authoringToolFor(context.builderName)?.({
    checkout,
    perl,
    platform,
    scratch,
    env: withPrefix(context.env, tools.prefix.path, platform),
    tags: context.release?.tags ?? [],
    ensureInstalled: (requirements) => tools.ensureInstalled(requirements, runner),
    finishAndCache: (requirements) => tools.finishAndCache([...requirements, ...context.toolRequirements], runner),
    async run(command, config, succeeded = () => true) {
      const outcome = await runner.run(command);
      if (outcome.ok && succeeded()) return outcome.lines();
      const sources = new SourceMap(checkout, command.cwd ?? checkout.dir, platform);
      throw new Failure(diagnoseCommand(outcome, sources, "configure-failed", config));
    },
  });
}
