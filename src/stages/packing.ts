import path from "node:path";
import type { Job } from "../job.ts";
import { buildCleanCopy, type CleanCopy } from "../package/clean-run.ts";
import { OPTIONAL, readManifest } from "../package/manifest.ts";
import { type Package, pack } from "../package/pack.ts";
import type { Project } from "../project/project.ts";
import { isFile } from "../text.ts";
import { runnerFor } from "./stage.ts";

interface Packed {
  made: Package;
  /** Absent under `distcheck: manifest`. */
  copy?: CleanCopy;
}

/** Packs and builds the tarball while other stages run. Its log and its failure are held until distcheck joins it. */
export class Packing {
  private readonly stopper = new AbortController();
  private held?: string[] = [];
  private result?: Promise<Packed>;

  constructor(
    private readonly job: Job,
    private readonly project: Project,
  ) {
    job.signal.addEventListener("abort", () => this.stopper.abort(job.signal.reason), { once: true });
  }

  /** Starts unless MANIFEST lists a file that only the build may bring. */
  startIfReady(): void {
    const { dir } = this.job.checkout;
    const rows = this.project.generated ? [] : (readManifest(dir) ?? []);
    if (rows.every(({ file }) => !file || OPTIONAL.test(file) || isFile(path.join(dir, file)))) this.start();
  }

  /** The checkout is copied before this returns, so no test can change what ships. */
  start(): Promise<Packed> {
    this.result ??= this.work();
    this.result.catch(() => {}); // `join` reports it.
    return this.result;
  }

  join(): Promise<Packed> {
    for (const text of this.held ?? []) this.job.host.log(text);
    this.held = undefined;
    return this.start();
  }

  async stop(): Promise<void> {
    this.stopper.abort();
    await this.result?.catch(() => {});
  }

  private async work(): Promise<Packed> {
    const { job, project } = this;
    const log = (text: string) => this.held?.push(text) ?? job.host.log(text);
    const runner = runnerFor(job, "distcheck").aside({ log, signal: this.stopper.signal });
    const made = await pack(job, project, runner);
    return {
      made,
      copy: job.options.distcheck === "true" ? await buildCleanCopy(job, project, made, runner) : undefined,
    };
  }
}
