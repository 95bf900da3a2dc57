// Looks modules up in the index of the mirror.

import fs from "node:fs";
import { download, Unavailable, withoutLogin } from "./download.ts";
import { eachRow, type IndexRow, parseRow } from "./index-rows.ts";
import { CPAN } from "./installers/installer.ts";
import { isReleasePath } from "./releases.ts";
import type { InstallSettings } from "./settings.ts";

export const mirrorOf = ({ options }: InstallSettings): string => options.mirror ?? CPAN;

export const downloadRelease = (release: string, settings: InstallSettings): Promise<string> =>
  download(`${mirrorOf(settings)}/authors/id/${release}`, settings);

/** The rows that are wanted, from an index of any size. Throws `Unavailable`. */
export async function readIndex(settings: InstallSettings, isWanted: (row: IndexRow) => boolean): Promise<IndexRow[]> {
  const url = `${mirrorOf(settings)}/modules/02packages.details.txt.gz`;
  const rows: IndexRow[] = [];
  await eachRow(fs.createReadStream(await download(url, settings)), settings.signal, (text) => {
    const row = parseRow(text);
    if (row && isReleasePath(row.release) && isWanted(row)) rows.push(row);
  }).catch((error) => {
    settings.signal.throwIfAborted();
    throw new Unavailable(`${withoutLogin(url)} could not be read: ${error.message}.`);
  });
  return rows;
}
