import type { Runner } from "../process/runner.ts";

/** Work that starts ahead of its stage. What it logs is held until that stage joins it. */
export class Background<T> {
  private readonly held: string[] = [];
  private readonly stopper = new AbortController();
  private readonly result: Promise<T>;
  private joined = false;

  constructor(
    private readonly runner: Runner,
    work: (runner: Runner) => Promise<T>,
  ) {
    const { signal } = runner.settings;
    signal.addEventListener("abort", () => this.stopper.abort(signal.reason), { once: true });
    const log = (text: string) => (this.joined ? runner.log(text) : this.held.push(text));
    this.result = work(runner.aside({ log, signal: this.stopper.signal }));
    this.result.catch(() => {}); // `join` reports it.
  }

  join(): Promise<T> {
    this.joined = true;
    for (const text of this.held.splice(0)) this.runner.log(text);
    return this.result;
  }

  async stop(): Promise<void> {
    this.stopper.abort();
    await this.result.catch(() => {});
  }
}
