// Check: a git submodule that the tarball lacks because it was not fetched.

import { type Finding, finding } from "../findings/finding.ts";
import { readManifest } from "../project/manifest.ts";
import { unfetchedSubmodules } from "../project/submodules.ts";
import { skippedFiles } from "../tarball/manifest-skip.ts";
import type { Audit } from "./check.ts";

export async function missingSubmodules(audit: Audit): Promise<Finding[]> {
  const { checkout, dist, sources } = audit;
  const unfetched = unfetchedSubmodules(checkout);
  if (unfetched.length === 0) return [];
  const listed = !dist.generated && sources.has("MANIFEST") ? readManifest(checkout.dir) : undefined;
  // A file that MANIFEST lists is missed on its own line. Of the rest, only what would be installed is missed.
  const isMissed = (folder: string) =>
    listed
      ? /^(lib|share)(\/|$)/.test(folder) && !listed.some(({ file }) => file?.startsWith(`${folder}/`))
      : !/(^|\/)\./.test(folder);
  const absent = unfetched.filter(({ folder }) => isMissed(folder));
  const skipped = await skippedFiles(
    audit,
    checkout.dir,
    absent.map(({ folder }) => `${folder}/file`),
  );
  return absent
    .filter(({ folder }) => !skipped.has(`${folder}/file`))
    .map(({ folder, place }) =>
      finding(
        "submodule-missing",
        `The submodule ${folder} was not fetched, so the tarball has none of its files.`,
        place,
      ),
    );
}
