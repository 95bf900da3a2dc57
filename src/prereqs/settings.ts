// What installing needs from the inputs and the host.

import type { Options } from "../options/parse.ts";
import type { Perl } from "../perl/find.ts";
import type { PerlAccess } from "../perl/helper.ts";

/** A cache service. `folder` is the entry's contents. A call rejects only when the run is cancelled. */
export interface RemoteCache {
  /** Loads the client in the background, so that a `restore` can start at once. It asks the service nothing. */
  prepare(): void;
  restore(folder: string, keys: string[]): Promise<{ matched?: string; trouble?: string }>;
  save(folder: string, key: string): Promise<{ saved?: boolean; trouble?: string }>;
}

/** One try at fetching `url` into `file`. `status` is that of an HTTP answer which refused. */
export type Download = (url: string, file: string) => Promise<{ trouble?: string; status?: number }>;

type InstallOptions =
  | "directory"
  | "installer"
  | "installerVersion"
  | "installerUrl"
  | "mirror"
  | "historyUrl"
  | "cache"
  | "cacheKey"
  | "jobs"
  | "timeout";

/** `env` has no prefix of ours in it. */
export interface InstallSettings extends PerlAccess {
  perl: Perl;
  options: Pick<Options, InstallOptions>;
  scratch: string;
  toolCache: string;
  remoteCache?: RemoteCache;
  download: Download;
}
