// Finds dist-build's folder in the user's cache.

import os from "node:os";
import path from "node:path";

function systemCache({ env, platform } = process): string {
  if (env.XDG_CACHE_HOME && path.isAbsolute(env.XDG_CACHE_HOME)) return env.XDG_CACHE_HOME;
  if (platform === "win32" && env.LOCALAPPDATA) return env.LOCALAPPDATA;
  return path.join(os.homedir(), platform === "darwin" ? "Library/Caches" : ".cache");
}

export const userCache = (...below: string[]): string => path.join(systemCache(), "dist-build", ...below);
