// The install stage: puts the distribution itself in the prefix.

import fs from "node:fs";
import path from "node:path";
import { diagnoseCommand } from "../diagnose/failed-command.ts";
import { Failure } from "../findings/finding.ts";
import { isRequired } from "../prereqs/collect.ts";
import { copyFile, remove } from "../system/files.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";

export async function install(
  context: RunContext,
  { builder, buildDir, sources, name, declared }: Project,
  { runner }: Stage,
): Promise<void> {
  const { installer } = context;
  async function work() {
    if (!builder.install) return installApplication(context);
    const outcome = await runner.run(builder.install(buildDir));
    if (!outcome.ok) throw new Failure(diagnoseCommand(outcome, sources, "install-failed", builder.script?.file));
  }
  await installer.cache?.saved; // The entry shares files with the prefix until then.
  const needs = declared.prereqs
    .filter((item) => isRequired(item) && item.phase === "runtime")
    .map(({ module }) => module);
  await installer.prefix.locked(runner, () => installer.prefix.recordOwnInstall(name, needs, work));
  runner.log(`Installed ${name} in ${installer.prefix.path}`);
}

/** With no builder to ask, lib/ holds the modules, and bin/ or script/ the programs. */
function installApplication({ checkout, installer }: RunContext): void {
  for (const file of checkout.files.filter((name) => /^(lib\/|(bin|script)\/[^/]+$)/.test(name))) {
    const isModule = file.startsWith("lib/");
    const target = path.join(installer.prefix.path, file.replace(/^\w+/, isModule ? "lib/perl5" : "bin"));
    remove(target);
    copyFile(path.join(checkout.dir, file), target);
    if (!isModule) fs.chmodSync(target, 0o755);
  }
}
