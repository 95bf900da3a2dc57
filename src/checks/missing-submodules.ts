// Check: a git submodule that the tarball lacks because it was not fetched.

import { type Finding, finding } from "../findings/finding.ts";
import { unfetchedSubmodules } from "../project/submodules.ts";
import { skippedFiles } from "../tarball/manifest-skip.ts";
import type { Audit } from "./check.ts";

export async function missingSubmodules(audit: Audit): Promise<Finding[]> {
  const { checkout, dist, sources } = audit;
  // A committed MANIFEST says what ships, and each of its files that is absent is reported on its line.
  if (!dist.generated && sources.has("MANIFEST")) return [];
  const absent = unfetchedSubmodules(checkout).filter(({ folder }) => !/(^|\/)\./.test(folder));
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
