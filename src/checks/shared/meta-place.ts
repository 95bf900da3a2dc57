// Finds the line of the repository behind something that the tarball's META says.

import type { Place } from "../../findings/finding.ts";
import { readSource } from "../../system/text.ts";
import type { Uses } from "./check.ts";

type MetaPlaceFacts = Uses<"checkout" | "made" | "dist" | "sources" | "script">;

/** Looks in the META file if the repository's copy ships unchanged, and otherwise in the files that META is made from. */
export function metaPlace(
  file: string,
  patterns: RegExp[],
  { checkout, made, dist, sources, script }: MetaPlaceFacts,
): Place {
  const isKept = sources.has(file) && readSource(checkout.dir, file) === readSource(made.folder, file);
  const origins = dist.generated ? ["dist.ini", "minil.toml", script] : [script];
  const files = isKept ? [file] : origins.filter((name) => sources.has(name));
  return patterns.map((pattern) => sources.findText(pattern, files)).find(Boolean) ?? { file: files[0] };
}
