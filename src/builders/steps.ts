import path from "node:path";
import { diagnoseCommand, lastWords } from "../diagnose/commands.ts";
import { type Finding, finding } from "../diagnose/finding.ts";
import { withHint } from "../diagnose/hints.ts";
import type { SourceMap } from "../diagnose/source-map.ts";
import { remove, stamp } from "../files.ts";
import type { Job } from "../job.ts";
import type { Runner } from "../process/runner.ts";
import type { Builder, Site } from "./builder.ts";
import { compiledSources } from "./toolchain.ts";

/** A folder with its builder: the checkout, or a copy of it. */
export interface Workplace {
  builder: Builder;
  site: Site;
  sources: SourceMap;
}

/** Runs the configure script once. It has passed, with no findings, only if it wrote its build file. */
export async function configureOnce({ builder, site, sources }: Workplace, { options }: Job, runner: Runner) {
  const { script, configure } = builder;
  if (!script || !configure) return { output: [], findings: [] };
  for (const file of ["MYMETA.json", "MYMETA.yml"]) remove(path.join(site.dir, file));
  const product = path.join(site.dir, script.product);
  const stale = stamp(product);
  const outcome = await runner.run(configure(site, options.configureArgs, options.install));
  const output = outcome.lines();
  const unsupported = !outcome.timedOut && output.some((line) => /OS unsupported|No support for OS/i.test(line));
  if (outcome.ok && stamp(product) && stamp(product) !== stale) return { output, findings: [] };
  if (!outcome.ok && !unsupported)
    return { output, findings: diagnoseCommand(outcome, sources, "configure-failed", script.file) };

  const words = lastWords(output);
  const message = `${script.file} ${outcome.ending} and wrote no ${script.product}.${words && ` It said:\n${words}`}`;
  const place =
    sources.findText(/os_unsupported|OS unsupported/, [script.file]) ??
    sources.whereSaid(words, script.file) ??
    sources.locate(script.file);
  return { output, findings: [withHint(finding("configure-declined", message, place), sources)] };
}

/** Builds, in parallel where that can pay, and again serially if that fails. It has passed if no finding is an error. */
export async function buildOnce({ builder, site, sources }: Workplace, job: Job, runner: Runner): Promise<Finding[]> {
  if (!builder.build) return [];
  const jobs = job.options.jobs ?? (compiledSources(job.checkout).length > 1 ? job.cores : 1);
  const [first, serial] = [builder.build(site, jobs), builder.build(site, 1)];
  builder.prepare?.(site);
  let outcome = await runner.run(first);
  if (outcome.ok) return [];
  if (!outcome.timedOut && first.args.length > serial.args.length) outcome = await runner.run(serial);
  if (!outcome.ok) return diagnoseCommand(outcome, sources, "build-failed", builder.script?.file);
  return [
    finding("serial-build", `The build failed with ${jobs} jobs, and passed with one.`, sources.locate("Makefile.PL")),
  ];
}
