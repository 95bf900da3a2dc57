// What Dist::Zilla and Minilla have in common: they write a distribution for another builder to build.

import path from "node:path";
import type { Checkout } from "../project/checkout.ts";
import { authoringToolOf } from "../project/generated-script.ts";
import type { Requirement } from "../project/requirement.ts";
import type { VersionTag } from "../project/trial.ts";
import type { Command } from "../system/child.ts";
import { isFile, readSource } from "../system/text.ts";
import type { BuildDir } from "./builder.ts";

/** What an authoring tool works with. `env` has the prefix of our own tools in it. */
export interface AuthoringContext extends Omit<BuildDir, "dir"> {
  checkout: Checkout;
  /** The tag that this run builds, if any. */
  tag?: VersionTag;
  /** Where the distribution goes. It is not there yet. */
  folder: string;
  /** Installs among our tools what is needed to ask the tool for the rest. */
  ensureInstalled(requirements: Requirement[]): Promise<unknown>;
  /** Installs all that the tool needs, and caches it. */
  installAndSave(requirements: Requirement[]): Promise<void>;
  /** Installs what the committed configure script needs, for a tool that runs one. */
  ensureConfigurable(): Promise<unknown>;
  /** Resolves to what the command printed. Throws, blaming `config`, if it fails or `succeeded` says so. */
  run(command: Command, config: string, succeeded?: () => boolean): Promise<string[]>;
}

export type AuthoringTool = (context: AuthoringContext) => Promise<void>;

/** The tool that makes the releases of the distribution in `dir`. A script that is committed beside it is a stand-in. */
export function releasingToolOf(dir: string): "minilla" | "dzil" | undefined {
  const writers = ["Build.PL", "Makefile.PL"].map((script) => authoringToolOf(readSource(dir, script)));
  if (writers.includes("minilla")) return "minilla";
  if (isFile(path.join(dir, "dist.ini"))) return "dzil";
  return isFile(path.join(dir, "minil.toml")) ? "minilla" : undefined;
}
