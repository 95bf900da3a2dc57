// Compiles a small library of helpers/hooks/ for LD_PRELOAD. Unlike a Perl hook, it also reaches XS code and the programs
// that a test starts. Unlike a namespace, it needs no rights.

import fs from "node:fs";
import path from "node:path";
import type { Perl } from "../../perl/find.ts";
import { HELPERS } from "../../perl/helper.ts";
import { capture } from "../../system/capture.ts";
import type { SpawnContext } from "../../system/child.ts";
import type { Env } from "../../system/platform.ts";
import { which } from "../../system/which.ts";

export interface PreloadInputs extends SpawnContext {
  perl: Perl;
  env: Env;
  /** The folder to make the library in. */
  place: string;
}

/** The value of LD_PRELOAD that loads `library` after those of `env`. */
export const preloading = (env: Env, library: string): Env => ({
  LD_PRELOAD: `${env.LD_PRELOAD ?? ""} ${library}`.trim(),
});

/** The loader only prints a message for a library that it cannot load, and a test would see that message. */
export async function canPreload(library: string, inputs: PreloadInputs): Promise<boolean> {
  const env = { ...preloading(inputs.env, library), PATH: inputs.env.PATH };
  const { ok, stderr } = await capture({ file: inputs.perl.path, args: ["-e1"], env }, inputs);
  return ok && stderr === "";
}

export const compilerOf = ({ perl, env, platform }: Omit<PreloadInputs, "place" | "signal">): string | undefined =>
  which(perl.config.cc ?? "cc", env, platform) ?? which("cc", env, platform);

/** The path of the library, or why there is none. */
export async function compileHook(name: "network" | "clock", inputs: PreloadInputs): Promise<string | { why: string }> {
  const { perl, env, platform, place } = inputs;
  if (platform.os !== "linux" || perl.config.ptrsize !== "8") return { why: "it needs 64-bit Linux" };
  const compiler = compilerOf(inputs);
  if (!compiler) return { why: "it needs a C compiler" };
  const library = path.join(fs.mkdtempSync(path.join(place, "hook-")), `${name}.so`);
  const args = ["-shared", "-fPIC", "-pipe", "-w", "-o", library, path.join(HELPERS, "hooks", `${name}.c`), "-ldl"];
  if (!(await capture({ file: compiler, args, env }, inputs)).ok) return { why: "its library does not compile here" };
  for (const file of [path.dirname(library), library]) fs.chmodSync(file, 0o755); // The tests may run as another user.
  return (await canPreload(library, inputs)) ? library : { why: "its library cannot be loaded from the temp folder" };
}
