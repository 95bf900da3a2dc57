import type { Machine } from "../process/child.ts";
import type { StageResult } from "../report/results.ts";
import type { Conclusion } from "../report/write.ts";

/** A cache service. `folder` is the entry's contents. Neither call rejects, but on cancellation. */
export interface RemoteCache {
  restore(folder: string, keys: string[]): Promise<{ matched?: string; trouble?: string }>;
  save(folder: string, key: string): Promise<{ saved?: boolean; trouble?: string }>;
}

/** Where a run takes place: on a GitHub runner, or in a terminal. */
export interface Host {
  /** Findings' paths are relative to this. */
  workspace: string;
  /** Each run makes its folder of logs and reports in here. */
  temp: string;
  toolCache: string;
  /** Someone may be editing the checkout during the run. */
  interactive: boolean;
  /** The folder for prefixes. `keep` asks for one that the next run finds again. */
  storage(keep: boolean): string;
  /** A name for the distribution in `dir` that is the same in the next run. */
  nameOf(dir: string): string;
  remoteCache?(machine: Machine): RemoteCache | undefined;
  /** Shows text of any origin as text. */
  log(text: string): void;
  beginStage(name: string): void;
  endStage(stage: StageResult): void;
  conclude(conclusion: Conclusion): void;
}
