// Finds a program on a given PATH.

import fs from "node:fs";
import { candidatesFor, type Env, type Platform } from "./platform.ts";

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The programs called `command` on a child's PATH, which need not be ours. */
export const whichAll = (command: string, env: Env, platform: Platform): string[] =>
  candidatesFor(command, env, platform, isExecutable);

export const which = (command: string, env: Env, platform: Platform): string | undefined =>
  whichAll(command, env, platform)[0];
