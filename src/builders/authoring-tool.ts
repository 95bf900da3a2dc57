// What Dist::Zilla and Minilla have in common: they write a distribution for another builder to build.

import type { Checkout } from "../project/checkout.ts";
import type { Requirement } from "../project/requirement.ts";
import type { Command } from "../system/child.ts";
import type { BuildDir } from "./builder.ts";

/** What an authoring tool works with. `env` has the prefix of our own tools in it. */
export interface AuthoringContext extends Omit<BuildDir, "dir"> {
  checkout: Checkout;
  /** The tags that this run releases. */
  tags: string[];
  /** Installs among our tools what is needed to ask the tool for the rest. */
  ensureInstalled(requirements: Requirement[]): Promise<unknown>;
  /** Installs all that the tool needs, and caches it. */
  finishAndCache(requirements: Requirement[]): Promise<void>;
  /** Resolves to what the command printed. Throws, blaming `config`, if it fails or `succeeded` says so. */
  run(command: Command, config: string, succeeded?: () => boolean): Promise<string[]>;
}

/** Resolves to the folder of the distribution that it made. */
export type AuthoringTool = (context: AuthoringContext) => Promise<string>;
