// Applies the ignores once more, now that each finding has its place in the repository, and names those that are unused.

import { isError } from "../findings/finding.ts";
import type { Checkout } from "../project/checkout.ts";
import type { Results } from "../report/results.ts";
import type { RunRequest } from "./source.ts";

export function applyIgnores({ options, ignores }: RunRequest, checkout: Checkout | undefined, results: Results): void {
  // An error that is still here has failed a stage.
  results.findings = results.findings.filter((item) => isError(item) || ignores.keep([item]).length > 0);

  const { test, tests, shard, tarball, distcheck, portability } = options;
  const madeEveryCheck = test && tests.length === 0 && !shard && !tarball && distcheck === "true" && portability;
  if (checkout && madeEveryCheck && !results.findings.some(isError))
    results.findings.push(...ignores.unused(checkout.files));
}
