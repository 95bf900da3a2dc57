// Check: a git submodule that the tarball lacks because it was not fetched.

import { type Finding, finding } from "../findings/finding.ts";
import { readManifest } from "../project/manifest.ts";
import { unfetchedSubmodules } from "../project/submodules.ts";
import { skippedFiles } from "../tarball/manifest-skip.ts";
import type { Uses } from "./shared/check.ts";

type MissingSubmodulesFacts = Uses<"access" | "checkout" | "dist" | "sources">;

export async function missingSubmodules(facts: MissingSubmodulesFacts): Promise<Finding[]> {
  const { checkout, dist, sources } = facts;
  const unfetched = unfetchedSubmodules(checkout);
  if (unfetched.length === 0) return [];
  const listed = !dist.generated && sources.has("MANIFEST") ? readManifest(checkout.dir) : undefined;
  // A file that MANIFEST lists is reported on its own line. Of the rest, only what would be installed matters.
  const isMissed = (folder: string) =>
    listed
      ? /^(lib|share)(\/|$)/.test(folder) && !listed.some(({ file }) => file?.startsWith(`${folder}/`))
      : !/(^|\/)\./.test(folder);
  const absent = unfetched.filter(({ folder }) => isMissed(folder));
  const samples = absent.map(({ folder }) => `${folder}/file`);
  const skipped = await skippedFiles(facts.access, checkout.dir, samples);
  return absent.flatMap(({ folder, place }) => {
    const message = `The submodule ${folder} was not fetched, so the tarball has none of its files.`;
    return skipped.has(`${folder}/file`) ? [] : finding("submodule-missing", message, place);
  });
}
