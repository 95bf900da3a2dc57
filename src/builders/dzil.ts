// Dist::Zilla: installs its plugins, and has it write the distribution.

import path from "node:path";
import { holdsModule } from "../perl/names.ts";
import { sourceTime } from "../project/checkout.ts";
import type { Requirement } from "../project/requirement.ts";
import { isRange } from "../system/cpan-syntax.ts";
import { findLine, readSource } from "../system/text.ts";
import type { AuthoringContext } from "./authoring-tool.ts";

/** The line of dist.ini that asks for a plugin, a bundle or an authordep. */
function lineOf(module: string, ini: string): number | undefined {
  const section = module.replace(/^Dist::Zilla::Plugin::/, "").replace(/^Dist::Zilla::PluginBundle::/, "@");
  return (
    findLine(ini, (row) => /^\s*\[\s*=?([^\s/\]]+)/.exec(row)?.[1] === section) ??
    findLine(ini, (row) => row.includes(module))
  );
}

/** Installs dist.ini's plugins among our tools, and builds the distribution once. Returns its folder. */
export async function buildWithDzil(context: AuthoringContext): Promise<string> {
  const { checkout, perl } = context;
  const isTrial = context.tags.some((tag) => tag.endsWith("-TRIAL"));
  const env = { ...context.env, ...(isTrial && { TRIAL: "1" }) };
  function dzil(...args: string[]): Promise<string[]> {
    // [NextRelease] writes $^T into Changes.
    const clock = checkout.commitTime ? `$^T = ${sourceTime(checkout, env)}; ` : "";
    const program = ["-MDist::Zilla::App", "-e", `${clock}Dist::Zilla::App->run`, "--"];
    const command = { title: `dzil ${args[0]}`, file: perl.path, args: [...program, ...args], cwd: checkout.dir, env };
    return context.run(command, "dist.ini");
  }

  const ini = readSource(checkout.dir, "dist.ini");
  const zilla: Requirement = { module: "Dist::Zilla", range: "0", place: { file: "dist.ini" } };
  await context.ensureInstalled([zilla]);
  const authordeps = (await dzil("authordeps", "--versions")).flatMap((row): Requirement[] => {
    const [, module, range = "0"] = /^([\w:]+)(?: = (.+))?$/.exec(row.trim()) ?? [];
    if (!module || holdsModule(checkout.dir, module)) return [];
    return [{ module, range: isRange(range) ? range : "0", place: { file: "dist.ini", line: lineOf(module, ini) } }];
  });
  await context.finishAndCache([zilla, ...authordeps]);

  const folder = path.join(context.scratch, "generated");
  await dzil("build", "--in", folder);
  return folder;
}
