// Chooses and words the few annotations that a runner shows.

import { CODES, LEVELS } from "../findings/codes.ts";
import type { Finding } from "../findings/finding.ts";
import { distinct, placeText } from "../findings/finding.ts";
import { spread } from "../report/plain.ts";
import { count, shorten } from "../system/text.ts";

const PER_LEVEL = 10;
const LONGEST = 4096;

const keyOf = (item: Finding) =>
  `${item.code} ${item.line && item.code.startsWith("test-") ? placeText(item) : `${placeText(item)} ${item.message}`}`;

/** The findings that get one of the few annotations that a runner shows: distinct causes, across files. */
export function annotationsFor(findings: Finding[]) {
  const repeats = new Map<string, number>();
  for (const item of findings) repeats.set(keyOf(item), (repeats.get(keyOf(item)) ?? -1) + 1);
  const chosen = LEVELS.flatMap((level) =>
    spread(
      distinct(
        findings.filter((item) => item.level === level),
        keyOf,
      ),
    ).slice(0, PER_LEVEL),
  );
  return chosen.map((item) => {
    const again = repeats.get(keyOf(item));
    const ending = shorten(
      [again && `\n(And ${count(again, "more failure")} on this line.)`, item.hint && `\n${item.hint}`]
        .filter(Boolean)
        .join(""),
      LONGEST / 4,
    );
    return {
      item,
      title: `${CODES[item.code].title} (${item.code})`,
      text: shorten(item.message, LONGEST - ending.length) + ending,
    };
  });
}
