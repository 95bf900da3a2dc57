// Check: a licence that the META specification has no name for, so that MakeMaker writes "unknown".

import { type Finding, finding } from "../findings/finding.ts";
import { tokenise } from "../perl/source/tokens.ts";
import { readSource } from "../system/text.ts";
import type { Uses } from "./shared/check.ts";

export function lostLicence({ made, sources }: Uses<"made" | "sources">): Finding[] {
  const [meta] = made.metas;
  // An older MakeMaker loses valid names too.
  if (String(meta?.tree.license) !== "unknown" || !/MakeMaker version [7-9]/.test(meta?.generatedBy ?? "")) return [];
  const tokens = tokenise(readSource(made.folder, "Makefile.PL"));
  const given = tokens.find(
    ({ kind }, index) => kind === "string" && tokens[index - 2]?.text === "LICENSE" && tokens[index - 1]?.text === "=>",
  );
  const place = given && /^(?!unknown$)[^$@]+$/.test(given.text) && sources.locate("Makefile.PL", given.line);
  if (!place) return [];
  const message = `"${given.text}" is not a valid licence name in the META specification, so ${meta?.file} says "unknown".`;
  return [finding("meta-license", message, place)];
}
