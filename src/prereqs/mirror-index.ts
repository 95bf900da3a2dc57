// Looks modules up in the index of the mirror.

import { linesOf } from "../system/lines.ts";
import { download, Unavailable, withoutLogin } from "./download.ts";
import { CPAN } from "./installers/installer.ts";
import { isReleasePath } from "./releases.ts";
import type { InstallSettings } from "./settings.ts";

/** A module in one release. `version` is the module's, or "undef"; `release` is a path below authors/id/. */
export interface IndexRow {
  module: string;
  version: string;
  release: string;
}

/** A line of the index, or of a module's history. */
export function parseRow(line: string): IndexRow | undefined {
  const [, module, version = "", release = ""] = /^([\w:']+)\s+(\S+)\s+(\S+)\s*$/.exec(line) ?? [];
  return module && isReleasePath(release) ? { module, version, release } : undefined;
}

export const mirrorOf = ({ options }: InstallSettings): string => options.mirror ?? CPAN;

export const downloadRelease = (release: string, settings: InstallSettings): Promise<string> =>
  download(`${mirrorOf(settings)}/authors/id/${release}`, settings);

/** The rows that are wanted, from an index of any size. Throws `Unavailable`. */
export async function readIndex(settings: InstallSettings, isWanted: (row: IndexRow) => boolean): Promise<IndexRow[]> {
  const url = `${mirrorOf(settings)}/modules/02packages.details.txt.gz`;
  const { gunzip } = await import("../system/archive.ts");
  const index = await gunzip(await download(url, settings)).catch((error) => {
    throw String(error.code).startsWith("Z_") ? new Unavailable(`${withoutLogin(url)} is not a gzip file.`) : error;
  });
  const rows: IndexRow[] = [];
  for (const line of linesOf(index)) {
    const row = parseRow(line);
    if (row && isWanted(row)) rows.push(row);
  }
  return rows;
}
