import path from "node:path";
import { diagnoseCommand } from "../diagnose/commands.ts";
import { Failure } from "../diagnose/finding.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import type { Job } from "../job.ts";
import { withPrefix } from "../perl/environment.ts";
import { fileOfModule, isRange } from "../perl/names.ts";
import type { Requirement } from "../prereqs/requirement.ts";
import type { Runner } from "../process/runner.ts";
import { sourceTime } from "../project/checkout.ts";
import { findLine, isFile, readSource } from "../text.ts";

/** The line of dist.ini that asks for a plugin, a bundle or an authordep. */
function lineOf(module: string, ini: string): number | undefined {
  const section = module.replace(/^Dist::Zilla::Plugin::/, "").replace(/^Dist::Zilla::PluginBundle::/, "@");
  return (
    findLine(ini, (row) => /^\s*\[\s*=?([^\s/\]]+)/.exec(row)?.[1] === section) ??
    findLine(ini, (row) => row.includes(module))
  );
}

/** Installs dist.ini's plugins among our tools, and builds the distribution once. Returns its folder. */
export async function buildWithDzil(job: Job, runner: Runner): Promise<string> {
  const { checkout, tools, platform } = job;
  const isTrial = job.release?.tags.some((tag) => tag.endsWith("-TRIAL"));
  const env = { ...withPrefix(job.env, tools.prefix.path, platform), ...(isTrial && { TRIAL: "1" }) };
  async function dzil(...args: string[]): Promise<string[]> {
    // [NextRelease] writes $^T into Changes.
    const clock = checkout.commitTime ? `$^T = ${sourceTime(checkout, env)}; ` : "";
    const program = ["-MDist::Zilla::App", "-e", `${clock}Dist::Zilla::App->run`, "--"];
    const outcome = await runner.run({
      title: `dzil ${args[0]}`,
      file: job.perl.path,
      args: [...program, ...args],
      cwd: checkout.dir,
      env,
    });
    if (outcome.ok) return outcome.lines();
    throw new Failure(
      diagnoseCommand(outcome, new SourceMap(checkout, checkout.dir, platform), "configure-failed", "dist.ini"),
    );
  }

  const ini = readSource(checkout.dir, "dist.ini");
  const zilla: Requirement = { module: "Dist::Zilla", range: "0", place: { file: "dist.ini" } };
  await tools.provide([zilla], runner);
  const authordeps = (await dzil("authordeps", "--versions")).flatMap((row): Requirement[] => {
    const [, module, range = "0"] = /^([\w:]+)(?: = (.+))?$/.exec(row.trim()) ?? [];
    if (!module || ["", "inc", "lib"].some((folder) => isFile(path.join(checkout.dir, folder, fileOfModule(module)))))
      return [];
    return [{ module, range: isRange(range) ? range : "0", place: { file: "dist.ini", line: lineOf(module, ini) } }];
  });
  await tools.settle([zilla, ...authordeps, ...job.toolRequirements], runner);

  const folder = path.join(job.scratch, "generated");
  await dzil("build", "--in", folder);
  return folder;
}
