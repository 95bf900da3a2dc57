// The earlier name of install-oldest.ts, until pipeline/oldest.ts imports that.

import { installOldest } from "./install-oldest.ts";

export async function stockOldest(...args: Parameters<typeof installOldest>) {
  const result = await installOldest(...args);
  return { ...result, kin: result.newestModules };
}
