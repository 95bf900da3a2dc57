// The operating system's rules for paths, variables and programs, as a value.

import path from "node:path";
import { isFile } from "./text.ts";

export type Env = Record<string, string | undefined>;

/** What differs between operating systems, as a value, so that each one's logic runs on any. */
export interface Platform {
  os: NodeJS.Platform;
  windows: boolean;
  /** File names that differ only in letter case name the same file. */
  caseless: boolean;
  path: path.PlatformPath;
}

export function platformOf(os: NodeJS.Platform): Platform {
  const windows = os === "win32";
  return { os, windows, caseless: windows || os === "darwin", path: windows ? path.win32 : path.posix };
}

/** On Windows `Path` and `PATH` are one variable, so every name becomes upper case. */
export function normaliseEnv(env: Env, platform: Platform): Env {
  if (!platform.windows) return { ...env };
  const merged: Env = {};
  for (const [name, value] of Object.entries(env)) {
    const key = name.toUpperCase();
    merged[key] =
      key === "PATH" ? joinList([...splitList(merged.PATH, platform), ...splitList(value, platform)], platform) : value;
  }
  return merged;
}

export function splitList(list: string | undefined, platform: Platform): string[] {
  const folders = (list ?? "").split(platform.path.delimiter).filter(Boolean);
  return platform.windows ? folders.map((folder) => folder.replaceAll('"', "")) : folders;
}

/** Equal for two spellings of one path. */
export function pathKey(file: string, platform: Platform): string {
  const normal = platform.path.normalize(file).replace(/(?<=.)[\\/]$/, "");
  return platform.caseless ? normal.toLowerCase() : normal;
}

/** A PATH-like list in which each folder keeps its first place. */
export function joinList(folders: string[], platform: Platform): string {
  const keys = folders.map((folder) => pathKey(folder, platform));
  return folders
    .filter((folder, index) => keys.indexOf(pathKey(folder, platform)) === index)
    .join(platform.path.delimiter);
}

/** Every file that `command` could mean, in the order of the given PATH and PATHEXT. */
export function candidatesFor(command: string, env: Env, platform: Platform, exists = isFile): string[] {
  const known = platform.windows ? splitList((env.PATHEXT ?? ".COM;.EXE;.BAT;.CMD").toLowerCase(), platform) : [""];
  const endings = known.some((ending) => command.toLowerCase().endsWith(ending)) ? [""] : known;
  const folders = platform.path.basename(command) === command ? splitList(env.PATH, platform) : [""];
  return folders
    .flatMap((folder) => endings.map((ending) => platform.path.resolve(folder, command + ending)))
    .filter(exists);
}

/** How to start a program. Windows starts a .bat or .cmd wrapper only through cmd.exe. */
export function launchOf(file: string, args: string[], env: Env, platform: Platform) {
  if (!platform.windows || !/\.(bat|cmd)$/i.test(file)) return { file, args, verbatim: false };
  const line = [file, ...args].map((word) => `"${word.replaceAll('"', '""').replaceAll("%", '"^%"')}"`).join(" ");
  return { file: env.COMSPEC ?? "cmd.exe", args: ["/d", "/s", "/c", `"${line}"`], verbatim: true };
}
