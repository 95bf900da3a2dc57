// Chooses the folders of the prefixes.

import fs from "node:fs";
import path from "node:path";
import { failure } from "../findings/finding.ts";
import type { Options } from "../options/parse.ts";
import { libOf } from "../perl/environment.ts";
import type { Perl } from "../perl/find.ts";
import { sha256, within } from "../system/files.ts";
import type { Env, Platform } from "../system/platform.ts";
import { joinList, splitList } from "../system/platform.ts";
import { abiOf } from "./cache-key.ts";
import { readLedger } from "./ledger.ts";
import { Prefix } from "./prefix.ts";

type PrefixOptions = Pick<Options, "directory" | "installBase" | "cacheKey" | "contained" | "prereqVersions">;

export interface PrefixPlan {
  prefix: Prefix;
  scope: string;
  /** The prefix is for `prereq-versions: oldest`. */
  oldest?: boolean;
  contained: boolean;
  /** Where to keep an installer that has to be fetched. */
  toolsFolder: string;
  isOwn(module: string): boolean;
}

interface PrefixHome {
  /** The folder that holds the prefixes of our own making. */
  storage: string;
  workspace: string;
  /** A name for the distribution that is the same in the next run. */
  project: string;
}

/** The distribution's prefix, and the one for our own tools. `scope` names each in its cache key. */
export function choosePrefixes(options: PrefixOptions, home: PrefixHome, perl: Perl, platform: Platform) {
  const abi = abiOf(perl);
  const { project } = home;
  const label = path
    .basename(options.directory)
    .replace(/[^\w-]+/g, "_")
    .slice(0, 20);
  const id = sha256(JSON.stringify([project, abi, options.cacheKey, options.contained])).slice(0, 8);
  const folder = path.join(home.storage, `${label}-${id}`);
  const given = options.installBase;
  const oldest = options.prereqVersions === "oldest";
  const main = new Prefix(given ?? (oldest ? `${folder}-oldest` : folder), abi, !given);
  const scope = given ? `${project} in ${within(home.workspace, given) ?? given}` : project;
  checkUsable(main.path, options.directory, platform);
  return {
    main: { prefix: main, scope: oldest ? `${scope}, oldest versions` : scope, oldest },
    tools: { prefix: new Prefix(`${folder}-tools`, abi, true), scope: `tools for ${project}` },
  };
}

function checkUsable(prefix: string, checkout: string, platform: Platform): void {
  const refuse = (why: string) =>
    failure("bad-input", `The install base ${prefix} ${why}.`, { hint: "Set install-base to another folder." });
  const [character] = (platform.windows ? /[;"$#]/ : /[:"'`$#\\\n]/).exec(prefix) ?? [];
  if (character) throw refuse(`has a ${JSON.stringify(character)} in it, which PERL5LIB or a Makefile cannot carry`);
  if (within(checkout, prefix) === "") throw refuse("is the distribution's own folder");
  try {
    fs.mkdirSync(prefix, { recursive: true });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOSPC") throw error;
    throw refuse(`cannot be made (${(error as Error).message})`);
  }
}

/** `env` less the prefixes that an earlier step exported for another Perl: their XS would not load in this one. */
export const withoutForeignPrefixes = (env: Env, perl: Perl, platform: Platform): Env =>
  withoutPrefixes(env, (root) => (readLedger(root)?.abi ?? abiOf(perl)) !== abiOf(perl), platform);

export function withoutPrefixes(env: Env, isUnwanted: (prefix: string) => boolean, platform: Platform): Env {
  const roots = splitList(env.PERL_LOCAL_LIB_ROOT, platform).filter(isUnwanted);
  if (roots.length === 0) return env;
  const folders = new Set(roots.flatMap((root) => [root, libOf(root, platform), path.join(root, "bin")]));
  const isKept = (folder: string) => !folders.has(folder);
  const without = (list?: string) => joinList(splitList(list, platform).filter(isKept), platform);
  return {
    ...env,
    PERL5LIB: without(env.PERL5LIB),
    PATH: without(env.PATH),
    PERL_LOCAL_LIB_ROOT: without(env.PERL_LOCAL_LIB_ROOT),
  };
}
