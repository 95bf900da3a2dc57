// Fetches a file from a mirror or another host, again after an outage.

import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { copyFile } from "../system/files.ts";
import { isFile } from "../system/text.ts";
import { RETRY_SECONDS } from "./installers/installer.ts";
import type { InstallSettings } from "./settings.ts";

/** A file could not be fetched. `isAbsent` says that its host answered, and has no such file. */
export class Unavailable extends Error {
  constructor(
    message: string,
    readonly isAbsent = false,
  ) {
    super(message);
  }
}

/** A URL as a message may show it. */
export const withoutLogin = (url: string): string => url.replace(/^(https?:\/\/)[^/]*@/, "$1");

const isPermanent = (status = 0) => status >= 400 && status < 500 && status !== 408 && status !== 429;

/** Resolves to a temporary copy. Throws `Unavailable`. */
export async function download(url: string, settings: InstallSettings): Promise<string> {
  const file = path.join(fs.mkdtempSync(path.join(settings.scratch, "download-")), "file");
  if (url.startsWith("file:")) {
    if (!isFile(fileURLToPath(url))) throw new Unavailable(`${url} is not a file.`, true);
    copyFile(fileURLToPath(url), file);
    return file;
  }
  for (const pause of [...RETRY_SECONDS, undefined]) {
    const { trouble, status } = await settings.download(url, file);
    if (!trouble) break;
    if (isPermanent(status) || !pause)
      throw new Unavailable(`${withoutLogin(url)} could not be fetched: ${trouble}`, status === 404 || status === 410);
    await sleep(pause * 1000, undefined, { signal: settings.signal });
  }
  return file;
}
