// The systems and Perls to test a distribution on.

import { readSource } from "../system/text.ts";
import { minimumPerlInSource } from "./minimum-perl.ts";
import { perlRelease } from "./names.ts";

/** Minor numbers: the oldest Perl that dist-build supports, the one for no declared minimum, and the last before `latest`. */
const OLDEST = 8;
const UNDECLARED = 14;
const LAST_NAMED = 42;

/** A newer Ubuntu has gcc 15, whose default C standard rejects some XS with the headers of older Perls. */
export const LINUX_FOR_OLD_PERLS = "ubuntu-24.04";

export interface MatrixJob {
  os: string;
  /** As actions-setup-perl takes it. */
  perl: string;
  distribution?: "strawberry";
  "multi-thread"?: true;
}

/** The minor number of the oldest stable Perl that the code in `dir` allows. Undefined if it does not say. */
function oldestAllowed(dir: string): number | undefined {
  const minimum = minimumPerlInSource(dir);
  const declared = minimum ? Number(perlRelease(minimum).split(".")[1]) : undefined;
  // `use 5.10` asks for Perl 5.100, which the build reports. An odd number is a development release.
  return declared === undefined || declared > 99 ? undefined : Math.max(OLDEST, declared + (declared % 2));
}

/** An application runs on one Perl: the one in plenv's .perl-version, or else its minimum, or else the latest. */
export function applicationPerl(dir: string): string {
  const pinned = /^\s*(?:perl-|v)?(5\.[1-9]?[02468](?:\.\d+)?)(?![\d.])/.exec(readSource(dir, ".perl-version"))?.[1];
  const oldest = oldestAllowed(dir);
  return pinned ?? (oldest ? `5.${oldest}` : "latest");
}

/** Every stable Perl from the minimum of the distribution in `dir` on Linux, and the latest with threads and on each system. */
export function matrixFor(dir: string, isApplication = false): MatrixJob[] {
  if (isApplication) return [{ os: LINUX_FOR_OLD_PERLS, perl: applicationPerl(dir) }];
  const oldest = oldestAllowed(dir) ?? UNDECLARED;
  const later = Array.from({ length: Math.max(0, LAST_NAMED - oldest) / 2 }, (_, index) => oldest + 2 * (index + 1));
  return [
    ...[oldest, ...later].map((minor) => ({ os: LINUX_FOR_OLD_PERLS, perl: `5.${minor}` })),
    { os: LINUX_FOR_OLD_PERLS, perl: "latest", "multi-thread": true },
    ...["ubuntu-latest", "macos-latest"].map((os) => ({ os, perl: "latest" })),
    // Strawberry has its own compiler. XS that the runner's compiler builds may not load in the other Windows Perls.
    { os: "windows-latest", perl: "latest", distribution: "strawberry" },
  ];
}
