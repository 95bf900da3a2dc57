// Packs and builds the tarball beside the other stages.

import { withTools } from "../prereqs/tools.ts";
import type { CleanCopy, TarballContext } from "../reruns/tarball-run.ts";
import { buildCleanCopy } from "../reruns/tarball-run.ts";
import { realPath } from "../system/files.ts";
import { pack, packedAsGiven } from "../tarball/pack.ts";
import { canStageNow } from "../tarball/staging.ts";
import type { Project, RunContext } from "./context.ts";
import { conditionSettings } from "./portability.ts";
import { runnerFor } from "./stage.ts";

interface Packed {
  tarball: TarballContext;
  /** Absent under `distcheck: manifest`. */
  copy?: CleanCopy;
}

/** Packs and builds the tarball while other stages run. Its log and its failure are held until distcheck joins it. */
export class Packing {
  private readonly stopper = new AbortController();
  private held?: string[] = [];
  private result?: Promise<Packed>;

  constructor(
    private readonly context: RunContext,
    private readonly project: Project,
  ) {
    context.signal.addEventListener("abort", () => this.stopper.abort(context.signal.reason), { once: true });
  }

  /** Starts unless MANIFEST lists a file that only the build may bring. */
  startIfReady(): void {
    if (this.context.originals.undecided) return;
    if (this.project.generated || canStageNow(this.context.checkout.dir)) this.start();
  }

  /** The checkout is copied before this returns, so no test can change what ships. */
  start(): Promise<Packed> {
    this.result ??= this.work();
    this.result.catch(() => {}); // `join` reports it.
    return this.result;
  }

  join(): Promise<Packed> {
    for (const text of this.held ?? []) this.context.host.log(text);
    this.held = undefined;
    return this.start();
  }

  async stop(): Promise<void> {
    this.stopper.abort();
    await this.result?.catch(() => {});
  }

  private async work(): Promise<Packed> {
    const { context, project } = this;
    const log = (text: string) => this.held?.push(text) ?? context.host.log(text);
    const runner = runnerFor(context, "distcheck").aside({ log, signal: this.stopper.signal });
    const { checkout, platform, installer, build } = context;
    const env = withTools(project.buildDir.env, context.toolsPrefix, platform);
    const prefix = realPath(installer.prefix.path) ?? installer.prefix.path;
    const packing = { ...context, env, prefix, configureArgs: build.configureArgs };
    const made = await (context.given
      ? packedAsGiven(packing, project, context.given)
      : pack(packing, project, runner, context.tag));
    const tarball = {
      dist: project,
      made,
      checkout,
      prefix: installer.prefix,
      build,
      conditions: conditionSettings(context),
    };
    return { tarball, copy: context.options.distcheck === "true" ? await buildCleanCopy(tarball, runner) : undefined };
  }
}
