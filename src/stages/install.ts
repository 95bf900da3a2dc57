import fs from "node:fs";
import path from "node:path";
import { diagnoseCommand } from "../diagnose/commands.ts";
import { Failure } from "../diagnose/finding.ts";
import { copyFile, remove } from "../files.ts";
import type { Job } from "../job.ts";
import type { Project } from "../project/project.ts";
import type { Stage } from "./stage.ts";

export async function install(job: Job, { builder, site, sources, name }: Project, { runner }: Stage): Promise<void> {
  const { supply } = job;
  async function work() {
    if (!builder.install) return installApplication(job);
    const outcome = await runner.run(builder.install(site));
    if (!outcome.ok) throw new Failure(diagnoseCommand(outcome, sources, "install-failed", builder.script?.file));
  }
  await supply.store?.saved; // The entry shares files with the prefix until then.
  await supply.locked(runner, () => supply.prefix.recordOwnInstall(name, work));
  runner.log(`Installed ${name} in ${supply.prefix.path}`);
}

/** With no builder to ask, lib/ holds the modules, and bin/ or script/ the programs. */
function installApplication({ checkout, supply }: Job): void {
  for (const file of checkout.files.filter((name) => /^(lib\/|(bin|script)\/[^/]+$)/.test(name))) {
    const isModule = file.startsWith("lib/");
    const target = path.join(supply.prefix.path, file.replace(/^\w+/, isModule ? "lib/perl5" : "bin"));
    remove(target);
    copyFile(path.join(checkout.dir, file), target);
    if (!isModule) fs.chmodSync(target, 0o755);
  }
}
