// The cpm releases that may be downloaded, with their checksums.

import satisfies from "semver/functions/satisfies.js";
import { failure } from "../../findings/finding.ts";

export interface PinnedCpm {
  tag: string;
  /** What `installer-version` is matched against. */
  versions: string[];
  perl: string;
  sha256: string;
}

/** The cpm releases that we will run from a download, the newest first. */
const PINNED: PinnedCpm[] = [
  {
    tag: "v1.1.5",
    versions: ["1.1.5"],
    perl: ">=5.24",
    sha256: "2e7cdae8f84a673384d40e2486aa236955b7f69547d66f9920564c05b330f9e0",
  },
  {
    tag: "0.998003",
    versions: ["0.998.3", "0.998003.0"],
    perl: ">=5.8.1",
    sha256: "6a27e528cf37635773e738db36c4b4ab4345d5a9d00b8cbd2f2dc01abc73177d",
  },
];

export const UPSTREAM = "https://raw.githubusercontent.com/skaji/cpm/{version}/cpm";

/** The pinned releases that are in `range` and run on this Perl. Never empty. */
export function pinnedFor(perlVersion: string, range = "*"): [PinnedCpm, ...PinnedCpm[]] {
  const [first, ...rest] = PINNED.filter(
    ({ versions, perl }) => satisfies(perlVersion, perl) && versions.some((version) => satisfies(version, range)),
  );
  if (first) return [first, ...rest];
  const list = PINNED.map(({ tag, perl }) => `${tag} (Perl ${perl})`).join(" and ");
  throw failure(
    "bad-input",
    `installer-version "${range}" matches no pinned cpm that Perl ${perlVersion} runs. There are ${list}.`,
  );
}
