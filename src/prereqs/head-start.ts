// Starts on the prerequisites while the configure script still runs.

import type { Requirement } from "../project/requirement.ts";
import { joinRanges } from "../project/requirement.ts";
import type { Runner } from "../system/runner.ts";
import { installFiles } from "./ledger.ts";
import { findModule } from "./library.ts";
import { checkPerl } from "./missing.ts";
import type { PrefixInstaller } from "./prefix-installer.ts";

/** What a distribution's files tell of its prerequisites before any of them has run. */
export interface Forecast {
  /** From static metadata: sure enough to install. */
  requirements: Requirement[];
  /** From the text of the configure script: only sure enough to wake the cache. */
  mentioned: string[];
}

/** Whether the newest release that meets `guess` is the one that `requirements` would bring. */
function isConfirmed(guess: Requirement, requirements: Requirement[]): boolean {
  const real = requirements.find(({ module }) => module === guess.module);
  return real !== undefined && !real.options?.length && joinRanges(real.range) === joinRanges(guess.range);
}

/** Only configure says what is required, so what this installs is removed again if configure disagrees. */
export class HeadStart {
  private readonly stopper = new AbortController();
  private readonly installStopper = new AbortController();
  private guess: Requirement[] = [];
  private work?: Promise<boolean>;
  private held?: string[] = [];

  constructor(private readonly installer: PrefixInstaller) {}

  /** Whether files may appear in the prefix, which was empty, at any moment. */
  get isInstalling(): boolean {
    return this.work !== undefined && this.held !== undefined;
  }

  begin({ requirements, mentioned }: Forecast, runner: Runner): void {
    const { installer } = this;
    const { prefix, cache, search } = installer;
    const isAbsent = (module: string) => !search.isOwn(module) && !findModule(module, search.folders);
    const lacksSome = requirements.some(({ module }) => module !== "perl" && isAbsent(module));
    if (prefix.files.length > 0 || !(lacksSome || (cache && mentioned.some(isAbsent)))) return;

    const signal = AbortSignal.any([runner.settings.signal, this.stopper.signal]);
    const hasEntry = cache?.lookUp(signal);
    if (!lacksSome || installFiles(prefix.path).length > 0) return;
    this.guess = requirements;
    const aside = runner.aside({
      log: (text) => this.held?.push(text) ?? runner.log(text),
      signal: AbortSignal.any([signal, this.installStopper.signal]),
    });
    // Which entry to restore depends on the key, and that on configure.
    this.work = (async () => !(await hasEntry) && installer.installMissing(requirements, aside))();
    this.work.catch(() => {}); // `settle` reports it.
  }

  /** Lets the install end. True, once, when it may have changed the prefix. */
  async wait(runner: Runner): Promise<boolean> {
    if (!this.isInstalling) return false;
    for (const text of this.held ?? []) runner.log(text);
    this.held = undefined;
    return (await this.work?.catch(() => true)) ?? false;
  }

  /** Keeps the install, and its failure, if `requirements` has all that it was for. */
  async settle(requirements: Requirement[], runner: Runner): Promise<void> {
    const { installer, work } = this;
    if (!work) return;
    checkPerl(requirements, installer.settings.perl);
    const wrong = this.guess.find((guess) => !isConfirmed(guess, requirements));
    if (wrong) this.installStopper.abort();
    else await this.wait(runner);
    const installed = await (wrong ? work.catch(() => true) : work);
    this.work = undefined;
    if (!wrong || !installed) return;
    runner.log(`Configure does not ask for ${wrong.module} as the static metadata does. Installing afresh.`);
    await installer.locked(runner, async () => installer.prefix.drop());
  }

  async stop(): Promise<void> {
    this.stopper.abort();
    await this.work?.catch(() => {});
  }
}
