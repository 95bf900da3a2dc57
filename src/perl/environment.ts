// Builds the environment that a distribution's commands run in.

import fs from "node:fs";
import path from "node:path";
import { realPath } from "../system/files.ts";
import { plainPath } from "../system/plain-path.ts";
import type { Env, Platform } from "../system/platform.ts";
import { joinList, pathKey, splitList } from "../system/platform.ts";
import { which } from "../system/which.ts";
import type { Perl } from "./find.ts";
import { perlNumber } from "./names.ts";

const OURS = "INPUT_|STATE_|DIST_BUILD_SECRET_ENV$|PAUSE_(TOKEN|USER|PASSWORD)$";
const TOKENS = "ACTIONS_(RUNTIME|ID_TOKEN|RESULTS|CACHE)_|(GITHUB|GH)_TOKEN$";
const COMMAND_FILES = "GITHUB_(ENV|OUTPUT|PATH|STATE|STEP_SUMMARY)$";
/** Matches `INPUT_PAUSE-TOKEN`, `ACTIONS_RUNTIME_TOKEN` and `GITHUB_ENV`. */
const PRIVATE = new RegExp(`^(${OURS}|${TOKENS}|${COMMAND_FILES})`, "i");

/** The environment without our inputs, the runner's tokens and command files, or any variable that holds a secret. */
export function withoutSecrets(env: Env, secrets: string[]): Env {
  // A short secret may occur within an unrelated value, such as PATH, by chance.
  const holdsSecret = (value = "") =>
    secrets.some((secret) => (secret.length < 8 ? value === secret : value.includes(secret)));
  return Object.fromEntries(Object.entries(env).filter(([name, value]) => !PRIVATE.test(name) && !holdsSecret(value)));
}

/** The toolchain's word splitters disagree on backslashes, and Windows takes forward slashes. Old ones keep quotes. */
function quotePath(folder: string, platform: Platform): string {
  const word = platform.windows ? folder.replaceAll("\\", "/") : folder.replace(/[\\"]/g, "\\$&");
  return /[\s'"\\]/.test(word) ? `"${word}"` : word;
}

const wordsOf = (text = "") => text.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|\S)+/g) ?? [];

/** PERL_MM_OPT and PERL_MB_OPT that install into `prefix`. Inherited options stay, except those that name a place. */
export function installOptions(prefix: string, env: Env, platform: Platform) {
  const makeMaker = wordsOf(env.PERL_MM_OPT).filter((word) => !/^["']?(\w*PREFIX|LIB|DESTDIR|INSTALL\w+)=/i.test(word));
  const place = /^["']?(?:--)?(?:install[-_]?(?:base|path|dirs)|prefix|destdir)(=|["']?$)/i;
  const moduleBuild = wordsOf(env.PERL_MB_OPT).filter(
    (word, index, words) => !place.test(word) && (place.exec(words[index - 1] ?? "")?.[1] ?? "=") === "=",
  );
  return {
    PERL_MM_OPT: [...makeMaker, `INSTALL_BASE=${quotePath(prefix, platform)}`].join(" "),
    PERL_MB_OPT: [...moduleBuild, "--install_base", quotePath(prefix, platform)].join(" "),
  };
}

/** `env` as this Perl's own MakeMaker can read it. Up to 6.66, in Perl 5.18, it cuts the install base at a space. */
export function forOldMakeMaker<T extends Env>(env: T, perl: Perl, platform: Platform): T {
  const [prefix = ""] = splitList(env.PERL_LOCAL_LIB_ROOT, platform);
  if (perlNumber(perl.version) >= 5.02 || !/\s/.test(prefix)) return env;
  return { ...env, PERL_MM_OPT: installOptions(plainPath(prefix, platform), env, platform).PERL_MM_OPT };
}

export const libOf = (prefix: string, platform: Platform): string => platform.path.join(prefix, "lib", "perl5");

/** The variables that local::lib would set for `prefix`, except PATH. */
export function localLibVariables(prefix: string, env: Env, platform: Platform): Record<string, string> {
  const first = (folder: string, list: string | undefined) =>
    joinList([folder, ...splitList(list, platform)], platform);
  return {
    PERL5LIB: first(libOf(prefix, platform), env.PERL5LIB ?? env.PERLLIB),
    PERL_LOCAL_LIB_ROOT: first(prefix, env.PERL_LOCAL_LIB_ROOT),
    ...installOptions(prefix, env, platform),
  };
}

/** `env` with a prefix's modules and scripts ahead of all others, and installs going there. */
export function withPrefix(env: Env, prefix: string, platform: Platform): Env {
  const PATH = joinList([platform.path.join(prefix, "bin"), ...splitList(env.PATH, platform)], platform);
  return { ...env, ...localLibVariables(prefix, env, platform), PATH };
}

/** Where Strawberry Perl keeps its make and compiler. They go first on PATH: a runner has another gcc, which does not fit. */
export function toolchainFolders(perl: Perl, platform: Platform): string[] {
  return platform.windows ? [platform.path.resolve(perl.path, "..", "..", "..", "c", "bin")] : [];
}

/** Perl's script folders that PATH lacks. They belong at its end. */
export function missingScriptFolders(perl: Perl, env: Env, platform: Platform): string[] {
  const { config } = perl;
  const scripts = ["site", "vendor", ""].flatMap((kind) => [
    config[`install${kind}script`],
    config[`install${kind}bin`],
  ]);
  const named = [...scripts, config.sitescriptexp, config.vendorscriptexp, config.scriptdirexp].flatMap(
    (folder) => folder || [],
  );
  const present = new Set(splitList(env.PATH, platform).map((folder) => pathKey(folder, platform)));
  const all = splitList(joinList(named, platform), platform);
  return all.filter((folder) => !present.has(pathKey(folder, platform)));
}

/** `env` where `perl` means the chosen Perl, and its scripts and its own compiler are found. No other tool is hidden. */
export function withPerlOnPath(env: Env, perl: Perl, scratch: string, platform: Platform): Env {
  const folders = [
    ...toolchainFolders(perl, platform),
    ...splitList(env.PATH, platform),
    ...missingScriptFolders(perl, env, platform),
  ];
  const first = which("perl", env, platform);
  if (!first || realPath(first) !== realPath(perl.path)) {
    // On Windows perl.exe must stay beside its DLL.
    const folder = platform.windows ? path.dirname(perl.path) : fs.mkdtempSync(path.join(scratch, "bin-"));
    if (!platform.windows) fs.symlinkSync(perl.path, path.join(folder, "perl"));
    folders.unshift(folder);
  }
  return { ...env, PATH: joinList(folders, platform) };
}

/** What a CPAN client sets: nothing asks a question, and '.' is in @INC unless the user opted out. */
export const unattended = (env: Env): Env => ({
  PERL_USE_UNSAFE_INC: "1",
  ...env,
  PERL_MM_USE_DEFAULT: "1",
  NONINTERACTIVE_TESTING: "1",
  PERL_AUTOINSTALL: "--skipdeps",
  GIT_TERMINAL_PROMPT: "0",
});

export const AUTHOR_VARIABLES = { AUTHOR_TESTING: "1", RELEASE_TESTING: "1" };

/** As on the machine of someone who only installs the distribution. */
export const withoutAuthorMode = (env: Env): Env => ({ ...env, AUTHOR_TESTING: undefined, RELEASE_TESTING: undefined });
