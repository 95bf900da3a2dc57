// The systems and Perls to test a distribution on.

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
}

/** Every stable Perl from the minimum of the distribution in `dir` on Linux, and the latest on macOS and Windows too. */
export function matrixFor(dir: string): MatrixJob[] {
  const minimum = minimumPerlInSource(dir);
  const declared = minimum ? Number(perlRelease(minimum).split(".")[1]) : UNDECLARED;
  // `use 5.10` asks for Perl 5.100, which the build reports. An odd number is a development release.
  const oldest = declared > 99 ? UNDECLARED : Math.max(OLDEST, declared + (declared % 2));
  const later = Array.from({ length: Math.max(0, LAST_NAMED - oldest) / 2 }, (_, index) => oldest + 2 * (index + 1));
  return [
    ...[oldest, ...later].map((minor) => ({ os: LINUX_FOR_OLD_PERLS, perl: `5.${minor}` })),
    ...["ubuntu-latest", "macos-latest"].map((os) => ({ os, perl: "latest" })),
    // Strawberry has its own compiler. XS that the runner's compiler builds may not load in the other Windows Perls.
    { os: "windows-latest", perl: "latest", distribution: "strawberry" },
  ];
}
