// Chooses and words the few annotations that a runner shows.

import { CODES, LEVELS } from "../findings/codes.ts";
import type { Finding } from "../findings/finding.ts";
import { distinct, groupBy, placeText } from "../findings/finding.ts";
import { spread } from "../report/plain.ts";
import { count, shorten } from "../system/text.ts";

const PER_LEVEL = 10;
const LONGEST = 4096;

const keyOf = (item: Finding) =>
  `${item.code} ${item.line && item.code.startsWith("test-") ? placeText(item) : `${placeText(item)} ${item.message}`}`;

/** A finding's message without its first line and its numbers. Assertions that fail for one cause have the same. */
function patternOf({ code, message, file = "" }: Finding): string {
  const details = message.slice(message.indexOf("\n") + 1, 500);
  return `${code} ${details.replaceAll(file, "").replace(/\d+/g, "")}`;
}

/** Puts the change's own first. Then comes one finding of each pattern, so that many copies of one failure cannot hide another. */
function variedFirst(findings: Finding[]): Finding[] {
  const firsts = new Set(distinct(findings, patternOf));
  const inFiles = new Set(distinct(findings, ({ file }) => file ?? ""));
  const rank = (item: Finding) => (item.changed ? 0 : 4) + (inFiles.has(item) ? 0 : 2) + (firsts.has(item) ? 0 : 1);
  return findings.toSorted((a, b) => rank(a) - rank(b));
}

/** The findings that get one of the few annotations that a runner shows: distinct causes, across files. */
export function annotationsFor(findings: Finding[]) {
  const groups = groupBy(findings, keyOf);
  const chosen = LEVELS.flatMap((level) => {
    const ofLevel = spread([...groups.values()].flatMap((group) => group.find((item) => item.level === level) ?? []));
    const kept = new Set(variedFirst(ofLevel).slice(0, PER_LEVEL));
    return ofLevel.filter((item) => kept.has(item)).sort((a, b) => Number(!a.changed) - Number(!b.changed));
  });
  return chosen.map((item) => {
    const again = (groups.get(keyOf(item))?.length ?? 1) - 1;
    const repeats = again ? `\n(And ${count(again, "more failure")} on this line.)` : "";
    const ending = shorten(item.hint ? `${repeats}\n${item.hint}` : repeats, LONGEST / 4);
    const text = shorten(item.message, LONGEST - ending.length) + ending;
    return { item, title: `${CODES[item.code].title} (${item.code})`, text };
  });
}
