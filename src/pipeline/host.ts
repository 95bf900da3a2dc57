// What the pipeline asks of the place where it runs.

import type { BuildDir } from "../builders/builder.ts";
import type { Finding } from "../findings/finding.ts";
import type { Download, RemoteCache } from "../prereqs/settings.ts";
import type { StageResult } from "../report/results.ts";
import type { Conclusion } from "../report/write.ts";
import type { SpawnContext } from "../system/child.ts";
import type { Env } from "../system/platform.ts";
import type { TestSelection } from "../testing/selection.ts";

/** Where a run takes place: on a GitHub runner, or in a terminal. */
export interface Host {
  /** Findings' paths are relative to this. */
  workspace: string;
  /** Each run makes its folder of logs and reports in here. */
  temp: string;
  toolCache: string;
  /** Holds a folder for each checkout, with what one run there leaves for the next to know. */
  records: string;
  /** Someone may be editing the checkout during the run, so no tracked file is ever written. */
  interactive: boolean;
  /** How a person at a terminal wants the checkout's tests to run. */
  selection?: TestSelection;
  /** That person named the tests to run, and waits only a few seconds for anything more. */
  testsNamed?: boolean;
  /** Shows failures now, because a search for their cause follows. */
  showEarly?(findings: Finding[]): void;
  /** Gets the variables that give a command the build and its prerequisites, once the stages have passed. */
  useBuild?(variables: Env, built: BuildDir): Promise<void>;
  /** The folder for prefixes. `keep` asks for one that the next run finds again. */
  storage(keep: boolean): string;
  /** A name for the distribution in `dir` that is the same in the next run. */
  nameOf(dir: string): string;
  remoteCache?(context: SpawnContext): RemoteCache | undefined;
  downloader(context: SpawnContext): Download;
  /** Shows text of any origin as text. */
  log(text: string): void;
  beginStage(name: string): void;
  endStage(stage: StageResult): void;
  conclude(conclusion: Conclusion): void;
}
