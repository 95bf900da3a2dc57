// Finds the compiled files of a bundle, and the system libraries that they are linked with.

import path from "node:path";
import { capture } from "../system/capture.ts";
import type { SpawnContext } from "../system/child.ts";
import type { Env } from "../system/platform.ts";
import { which } from "../system/which.ts";

/** Matches `lib/auto/Kit/Motor/Motor.so`, and `auto/share/dist/Alien-z/lib/libz.so.1`. */
export const isCompiled = (file: string): boolean => /(^|\/)auto\/.*\.(so(\.\d+)*|dll|bundle|dylib)$/.test(file);

/** Matches objdump's `  NEEDED  libz.so.1` and `DLL Name: zlib1.dll`, and otool's `/usr/lib/libz.1.dylib (compatibility`. */
const LINKED = /^\s+(?:(?:NEEDED|DLL Name:)\s+(\S.*?)\s*$|(\S.*) \(compatibility version)/gm;

export const librariesIn = (output: string): string[] =>
  [...output.matchAll(LINKED)].flatMap(([, name, place]) => name ?? place ?? []);

/** Those that `files`, below `folder`, need and do not bring. Undefined when this machine has no program to tell. */
export async function systemLibraries(
  folder: string,
  files: string[],
  env: Env,
  context: SpawnContext,
): Promise<string[] | undefined> {
  if (files.length === 0) return [];
  const [program, flag] = context.platform.os === "darwin" ? ["otool", "-L"] : ["objdump", "-p"];
  const file = which(program, env, context.platform);
  if (!file) return undefined;
  const command = { file, args: [flag, ...files], cwd: folder, env: { ...env, LC_ALL: "C" } };
  const linked = librariesIn((await capture(command, context)).stdout);
  const own = new Set(files.map((name) => path.posix.basename(name)));
  return [...new Set(linked)].filter((name) => !own.has(path.posix.basename(name))).sort();
}
