// Has an authoring tool write the distribution, as the first part of configure.

import path from "node:path";
import { authoringToolFor } from "../builders/all-builders.ts";
import type { AuthoringContext } from "../builders/authoring-tool.ts";
import type { BuilderName } from "../builders/builder.ts";
import { diagnoseCommand } from "../diagnose/failed-command.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import { Failure } from "../findings/finding.ts";
import { withPrefix } from "../perl/environment.ts";
import { configureRequirements, declarationFinder } from "../prereqs/collect.ts";
import { dropEmptyTwin } from "../project/changes.ts";
import type { Checkout } from "../project/checkout.ts";
import type { Requirement } from "../project/requirement.ts";
import type { Runner } from "../system/runner.ts";
import type { RunContext } from "./context.ts";

export const generatedFolder = (scratch: string): string => path.join(scratch, "generated");

/** One distribution to write. `supply` installs its configure prerequisites. */
interface ToGenerate extends Pick<AuthoringContext, "tag" | "scratch"> {
  name: BuilderName;
  checkout: Checkout;
  supply(requirements: Requirement[]): Promise<unknown>;
}

async function runTool(
  { tools, env, perl, platform }: RunContext,
  { name, checkout, scratch, tag, supply }: ToGenerate,
  installAndSave: AuthoringContext["installAndSave"],
  runner: Runner,
): Promise<string | undefined> {
  const authoringTool = authoringToolFor(name);
  if (!authoringTool) return undefined;
  const folder = generatedFolder(scratch);
  await authoringTool({
    checkout,
    folder,
    perl,
    platform,
    scratch,
    env: withPrefix(env, tools.prefix.path, platform),
    tag,
    ensureInstalled: (requirements) => tools.ensureInstalled(requirements, runner),
    installAndSave,
    async ensureConfigurable() {
      const locate = declarationFinder(checkout.dir, undefined);
      return supply(await configureRequirements(checkout.dir, "META", [], locate));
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

/** Resolves to the folder that a tool made, in this run or for the given tarball; undefined where there is none. */
export async function generate(context: RunContext, runner: Runner): Promise<string | undefined> {
  const { builderName: name, checkout, installer, tools, toolRequirements, given, tag, scratch } = context;
  if (given) return given.folder;
  const supply = (requirements: Requirement[]) => installer.ensureInstalled(requirements, runner);
  const installAndSave = (needed: Requirement[]) => tools.installAndSave([...needed, ...toolRequirements], runner);
  return runTool(context, { name, checkout, scratch, tag, supply }, installAndSave, runner);
}

/** The same for a sibling. Its tools are cached later, in one entry with the main distribution's. */
export function generateWithoutSaving(
  context: RunContext,
  sibling: ToGenerate,
  runner: Runner,
): Promise<string | undefined> {
  const install = async (needed: Requirement[]) => void (await context.tools.ensureInstalled(needed, runner));
  return runTool(context, sibling, install, runner);
}
