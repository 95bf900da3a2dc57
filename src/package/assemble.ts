import path from "node:path";
import { diagnoseCommand } from "../diagnose/commands.ts";
import { Failure, type Finding, failure } from "../diagnose/finding.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import { entriesOf, walk } from "../files.ts";
import type { Job } from "../job.ts";
import { withTools } from "../prereqs/tools.ts";
import type { Command } from "../process/child.ts";
import type { Outcome, Runner } from "../process/runner.ts";
import type { Project } from "../project/project.ts";
import { isFile } from "../text.ts";
import { OPTIONAL } from "./manifest.ts";
import { missingFinding, stageCheckout, writeManifest } from "./staging.ts";

/** The files that ship, as they lie in `folder`. */
export interface Assembly {
  folder: string;
  files: string[];
  /** The top folder's name, where a dist action chose it. */
  top?: string;
  findings: Finding[];
}

async function firstFailure(commands: Command[], runner: Runner): Promise<Outcome | undefined> {
  for (const command of commands) {
    const outcome = await runner.run(command);
    if (!outcome.ok) return outcome;
  }
  return undefined;
}

/** Has the builder's own dist action gather the files, in a copy, so that the author's overrides hold. */
export async function assemble(job: Job, project: Project, runner: Runner): Promise<Assembly> {
  if (project.generated) return { folder: project.generated, files: walk(project.generated), findings: [] };
  const { dir, rows, findings } = await stageCheckout(job, project);
  const present = () => rows.filter(({ file }) => !file || isFile(path.join(dir, file)));
  const absentFrom = (folder: string) =>
    rows
      .filter(({ file }) => file && !OPTIONAL.test(file) && !isFile(path.join(folder, file)))
      .slice(0, 1000)
      .map((row) => missingFinding(row, job.checkout.files));

  const copy = { ...project.site, dir, env: withTools(project.site.env, job) };
  const action = project.builder.distAction?.(project.site, copy, job.options.configureArgs);
  if (!action) {
    writeManifest(dir, present());
    return {
      folder: dir,
      files: [...new Set(present().flatMap(({ file }) => file ?? []))],
      findings: [...findings, ...absentFrom(dir)],
    };
  }

  const before = new Set(entriesOf(dir).map(({ name }) => name));
  let failed = await firstFailure(action.commands, runner);
  if (failed && !failed.timedOut && present().length < rows.length) {
    writeManifest(dir, present()); // Module::Build stops at the first file that is missing.
    failed = await firstFailure(action.commands, runner);
  }
  const script = project.builder.script?.file;
  if (failed)
    throw new Failure([
      ...diagnoseCommand(failed, new SourceMap(job.checkout, dir, job.platform), "dist-failed", script),
      ...findings,
    ]);
  const made = entriesOf(dir).filter(
    (entry) => entry.isDirectory() && !before.has(entry.name) && /-v?\d/.test(entry.name),
  );
  const top = (made.find(({ name }) => name.startsWith(project.name)) ?? made[0])?.name;
  if (!top) throw failure("dist-failed", "The dist action left no folder of files to pack.", { file: script });
  const folder = path.join(dir, top);
  return { folder, top, files: walk(folder), findings: [...findings, ...action.findings, ...absentFrom(folder)] };
}
