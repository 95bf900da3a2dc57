// Checks the `siblings` input before any work is done.

import type { Perl } from "../perl/find.ts";
import { SiblingPrefix } from "../prereqs/sibling-prefix.ts";
import type { Checkout } from "../project/checkout.ts";
import { repositoryOf } from "../project/git.ts";
import { findSiblings } from "../project/siblings.ts";
import { realPath } from "../system/files.ts";
import type { RunRequest } from "./source.ts";

/** Empties `prefix` for this run's builds. */
export async function openSiblings(request: RunRequest, checkout: Checkout, prefix: string, perl: Perl) {
  const { options, given, host, env, platform } = request;
  const own = given ? options.directory : checkout.dir;
  const root = given ? (repositoryOf(own, env, platform) ?? host.workspace) : checkout.root;
  const sources = await findSiblings(options.siblings, { root: realPath(root) ?? root, own }, env, platform);
  return sources.siblings.length ? new SiblingPrefix(prefix, sources, perl, platform) : undefined;
}
