// Notes the archives that the build made, and checks in the release job that the artifact still has just those.

import path from "node:path";
import { failure } from "../../findings/finding.ts";
import { entriesOf, sha256OfFile } from "../../system/files.ts";

export type Checksums = Record<string, string>;

export function checksumsIn(folder: string): Checksums {
  const names = entriesOf(folder).flatMap(({ name }) => (/\.(tar\.gz|zip)$/i.test(name) ? name : []));
  return Object.fromEntries(names.sort().map((name) => [name, sha256OfFile(path.join(folder, name))]));
}

/** Any job of a run can replace an artifact, but not another job's outputs. Returns the archives' paths. */
export function checkArchives(folder: string, built: Checksums): string[] {
  const found = checksumsIn(folder);
  const faults = Object.keys({ ...built, ...found }).flatMap((name) => {
    if (built[name] === found[name]) return [];
    return `${name} ${built[name] ? (found[name] ? "has changed" : "is missing") : "was not made by the build job"}.`;
  });
  if (faults.length) throw failure("artifact-changed", faults.join("\n"));
  return Object.keys(built).map((name) => path.join(folder, name));
}
