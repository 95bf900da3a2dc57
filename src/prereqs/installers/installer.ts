// What an installer is.

import type { Command } from "../../system/child.ts";
import type { Env, Platform } from "../../system/platform.ts";

/** Over https, and with releases that their authors have since deleted. */
export const CPAN = "https://cpan.metacpan.org";

/** The pauses before each new try at a host that did not answer. */
export const RETRY_SECONDS = [1, 3, 8];

/** One run of an installer, in a folder that holds the cpanfile to install. */
export interface InstallRequest {
  folder: string;
  /** For its downloads, builds and log. */
  home: string;
  prefix: string;
  contained: boolean;
  mirror?: string;
  /** The path of one release to install, in place of the cpanfile. */
  release?: string;
  /** Set for each of several runs side by side: a folder that they share, and its number from 1. */
  lane?: { shared: string; number: number };
  /** An index of pinned releases, to ask first. */
  index?: string;
  jobs?: number;
  seconds: number;
  env: Env;
  platform: Platform;
}

export type InstallProblem = { module: string } & (
  | { kind: "missing" }
  | { kind: "version"; wanted: string; found: string }
  | { kind: "perl"; wanted: string; found: string }
  | { kind: "failed"; release: string; output: string[] }
);

export interface InstallLog {
  /** Root causes: not a module that failed only because another is missing. */
  problems: InstallProblem[];
  /** By module: one that needs it. */
  neededBy: Map<string, string>;
  /** The line that shows a download failed. */
  outage?: string;
  /** It ended before it looked up any module, so the fault is its own. */
  neverStarted?: boolean;
}

export interface Installer {
  /** It builds one release at a time, so several of it may run side by side. */
  hasLanes?: boolean;
  command(request: InstallRequest): Command;
  logIn(home: string): string;
  readLog(log: string[], printed: string[]): InstallLog;
}
