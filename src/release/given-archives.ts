// Finds the bundles and .zip files that an earlier job built, and reads a bundle's name without running any of it.

import path from "node:path";
import { failure } from "../findings/finding.ts";
import type { Identity } from "../project/identity.ts";
import { asText, asTree, parseJson } from "../project/meta.ts";
import { isBundleName, SBOM_FILES } from "../project/output-files.ts";
import { unpack } from "../system/archive.ts";
import { entriesOf } from "../system/files.ts";
import { isFile, readSource } from "../system/text.ts";
import { inspect } from "../tarball/inspect.ts";

/** The absolute paths of those that lie directly in `folder`, the bundles first. */
export function archivesIn(folder: string): string[] {
  const names = entriesOf(folder).map(({ name }) => name);
  if (names.length === 0)
    throw failure("bad-input", `archives is ${folder}, which is not a folder with files in it.`, {
      hint: "Give the folder that the build job's output-dir was downloaded to.",
    });
  const chosen = [...names.filter(isBundleName).sort(), ...names.filter((name) => name.endsWith(".zip")).sort()];
  return chosen.map((name) => path.join(folder, name)).filter(isFile);
}

/** Checks a bundle and unpacks it below `scratch`. Its name and version are those in its list of releases. */
export async function openBundle(
  file: string,
  scratch: string,
  signal: AbortSignal,
): Promise<Identity & { folder: string }> {
  const base = path.basename(file);
  await inspect(file, base, signal);
  const folder = await unpack(file, path.join(scratch, "given-bundle"));
  try {
    const sbom = SBOM_FILES.findLast((name) => isFile(path.join(folder, name))) ?? "";
    const component = asTree(asTree(parseJson(readSource(folder, sbom)).metadata).component);
    const [name, version] = [asText(component.name), asText(component.version)];
    if (name && version) return { name, version, folder };
  } catch {
    // Refused below.
  }
  throw failure("bad-tarball", `${base} is not a bundle that dist-build made: it has no readable ${SBOM_FILES[0]}.`);
}

/** Matches `.zip`, `-bundle.zip` and `-perl5.36-x86_64-linux-bundle.tar.gz`. */
const ENDING = /^(\.zip|(-perl5\..*)?-bundle\.(tar\.gz|zip))$/;

/** Refuses a file of another distribution or version, such as one that an earlier run left in the folder. */
export function requireSameRelease(files: string[], stems: string[]): void {
  const isOurs = (name: string) => stems.some((stem) => name.startsWith(stem) && ENDING.test(name.slice(stem.length)));
  const other = files.map((file) => path.basename(file)).find((name) => !isOurs(name));
  if (other)
    throw failure("release-refused", `archives has ${other}, which does not belong to the release ${stems[0]}.`, {
      hint: "Give archives a folder with only the files of this release.",
    });
}
