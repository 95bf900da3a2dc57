// Finds the line of the repository behind something that the tarball's META says.

import type { Place } from "../findings/finding.ts";
import { readSource } from "../system/text.ts";
import type { Audit } from "./check.ts";

/** By the first of `patterns` that is found. In the META file itself where the repository's copy ships as it is; else in what META is made from. */
export function metaPlace(file: string, patterns: RegExp[], { checkout, made, dist, sources }: Audit): Place {
  const isKept = sources.has(file) && readSource(checkout.dir, file) === readSource(made.folder, file);
  const script = dist.builder.script?.file ?? "";
  const origins = dist.generated ? ["dist.ini", "minil.toml", script] : [script];
  const files = isKept ? [file] : origins.filter((name) => sources.has(name));
  return patterns.map((pattern) => sources.findText(pattern, files)).find(Boolean) ?? { file: files[0] };
}
