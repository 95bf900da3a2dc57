// Puts an error that was raised in a sibling's module on its line in the sibling's folder.

import { mentionsIn } from "../diagnose/perl-errors.ts";
import { belowLibrary } from "../diagnose/plain-paths.ts";
import { Failure, type Finding, isError, type Place, placeText } from "../findings/finding.ts";
import { moduleOfFile } from "../perl/names.ts";
import type { SiblingPrefix } from "../prereqs/sibling-prefix.ts";
import type { BuiltSibling } from "./sibling-build.ts";

function placeOf({ message }: Finding, built: BuiltSibling[], prefix: SiblingPrefix): Place | undefined {
  // The first place outside the test file is where it was raised. Those after it are the callers.
  const isInTest = ({ file }: { file: string }) => file.endsWith(".t");
  const rows = message.split("\n").map(mentionsIn);
  const mentions = rows.find((found) => found.length > 0 && !found.some(isInTest)) ?? [];
  for (const { file, line } of mentions) {
    const inLibrary = belowLibrary(file).replaceAll("\\", "/");
    const provider = prefix.providerOf(moduleOfFile(inLibrary));
    const place = built.find(({ sibling }) => sibling === provider)?.locate(inLibrary, line);
    if (place) return place;
  }
  return undefined;
}

/** A failed assertion stays on its own line, and gets the sibling's as its cause. */
export function placedInSiblings(thrown: unknown, built: BuiltSibling[], prefix: SiblingPrefix): unknown {
  if (!(thrown instanceof Failure)) return thrown;
  const byPlace = new Map<string | Finding, Finding>();
  for (const item of thrown.findings) {
    const place = isError(item) ? placeOf(item, built, prefix) : undefined;
    if (!place || item.code === "test-failed") {
      byPlace.set(item, place ? { ...item, cause: place } : item);
      continue;
    }
    const earlier = byPlace.get(placeText(place));
    const seenIn = new Set([...(earlier?.seenIn ?? []), ...(item.seenIn ?? (item.file ? [item.file] : []))]);
    byPlace.set(placeText(place), { ...(earlier ?? item), ...place, seenIn: [...seenIn] });
  }
  return new Failure([...byPlace.values()]);
}
