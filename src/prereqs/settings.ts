// What installing needs from the inputs and the host.

import type { Options } from "../options/parse.ts";
import type { Perl } from "../perl/find.ts";
import type { PerlAccess } from "../perl/helper.ts";

/** A cache service. `folder` is the entry's contents. Neither call rejects, but on cancellation. */
export interface RemoteCache {
  restore(folder: string, keys: string[]): Promise<{ matched?: string; trouble?: string }>;
  save(folder: string, key: string): Promise<{ saved?: boolean; trouble?: string }>;
}

/** One try at fetching `url` into `file`. `lasting` says that another will not help. */
export type Download = (url: string, file: string) => Promise<{ trouble?: string; lasting?: boolean }>;

type InstallOptions =
  "installer" | "installerVersion" | "installerUrl" | "mirror" | "cache" | "cacheKey" | "jobs" | "timeout";

/** `env` has no prefix of ours in it. */
export interface InstallSettings extends PerlAccess {
  perl: Perl;
  options: Pick<Options, InstallOptions>;
  scratch: string;
  toolCache: string;
  remoteCache?: RemoteCache;
  download: Download;
}
