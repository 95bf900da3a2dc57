// Packs and builds the tarball beside the other stages.

import { withTools } from "../prereqs/tools.ts";
import type { TarballTurn } from "../reruns/portability.ts";
import { type TarballVerdict, testTarball } from "../reruns/tarball-run.ts";
import { realPath } from "../system/files.ts";
import { type PackedDist, pack, packedAsGiven } from "../tarball/pack.ts";
import { canStageNow } from "../tarball/staging.ts";
import { selectTests } from "../testing/selection.ts";
import type { Project, RunContext } from "./context.ts";
import { runnerFor } from "./stage.ts";

/** With fewer jobs, two files that collide seldom run at the same time. */
const FEWEST_JOBS = 3;

/** Undefined when the tarball is tested under this machine's conditions. */
function conditionSettings({ options, host, cores }: RunContext) {
  if (!options.portability || !options.test) return undefined;
  return { toolCache: host.toolCache, temp: host.temp, jobs: options.testJobs ?? Math.max(cores, FEWEST_JOBS) };
}

/** Packs and builds the tarball while other stages run. Its log and its failure are held until distcheck joins it. */
export class Packing {
  private readonly stopper = new AbortController();
  private held?: string[] = [];
  private packed?: Promise<PackedDist>;
  /** Undefined under `distcheck: manifest`. */
  private verdict?: Promise<TarballVerdict>;
  private giveTurn?: (turn: TarballTurn | undefined) => void;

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
  start(): Promise<PackedDist> {
    this.packed ??= this.work();
    this.packed.catch(() => {}); // `join` reports it.
    return this.packed;
  }

  join(): Promise<PackedDist> {
    for (const text of this.held ?? []) this.context.host.log(text);
    this.held = undefined;
    return this.start();
  }

  /** Lets the built tarball's tests run. With no `turn`, the verdict is that of its build. */
  async test(turn: TarballTurn | undefined): Promise<TarballVerdict | undefined> {
    await this.packed;
    this.giveTurn?.(turn);
    return this.verdict;
  }

  async stop(): Promise<void> {
    this.stopper.abort();
    await this.test(undefined).catch(() => {});
  }

  private async work(): Promise<PackedDist> {
    const { context, project } = this;
    const log = (text: string) => this.held?.push(text) ?? context.host.log(text);
    const runner = runnerFor(context, "distcheck").aside({ log, signal: this.stopper.signal });
    const { perl, platform, signal, answers, checkout, originals, scratch, output, build } = context;
    const prefix = context.installer.prefix.path;
    const packing = {
      perl,
      platform,
      signal,
      answers,
      checkout,
      originals,
      scratch,
      output,
      env: withTools(project.buildDir.env, context.toolsPrefix, platform),
      prefix: realPath(prefix) ?? prefix,
      configureArgs: build.configureArgs,
    };
    const made = await (context.given
      ? packedAsGiven(packing, project, context.given)
      : pack(packing, project, runner, context.tag));
    if (context.options.distcheck !== "true") return made;

    const turn = new Promise<TarballTurn | undefined>((resolve) => {
      this.giveTurn = resolve;
    });
    const { options, cores, toolsPrefix } = context;
    const files = options.test && options.tests.length ? selectTests(options.tests, project.buildDir.dir) : undefined;
    const tests = {
      files,
      selection: { shard: options.shard },
      jobs: options.testJobs,
      cores,
      toolsPrefix,
      secondLook: options.secondLook,
    };
    const tarball = { dist: project, made, checkout, prefix, build, tests };
    this.verdict = testTarball(tarball, conditionSettings(context), turn, runner);
    this.verdict.catch(() => {}); // `test` reports it.
    return made;
  }
}
