// `dist-build explain CODE`: prints what a finding code means.

import { CODES, type Code } from "../findings/codes.ts";
import { BadInput } from "../system/errors.ts";
import { nearestWord } from "../system/spelling.ts";
import { wrapText } from "../system/text.ts";

/** With no code, it lists them all. */
export function explain(word: string | undefined): string {
  const names = Object.keys(CODES) as Code[];
  if (word === undefined) return names.map((name) => `${name.padEnd(27)} ${CODES[name].title}\n`).join("");
  const code = names.find((name) => name === word.trim().toLowerCase());
  if (!code) {
    const meant = nearestWord(word, names);
    throw new BadInput(
      `There is no finding code ${word}.${meant ? ` Did you mean ${meant}?` : ""}`,
      "dist-build explain, with no code, lists them all.",
    );
  }
  const { level, title, meaning, why, example, hint, advice } = CODES[code];
  return `${[
    wrapText(`${code} (${level}): ${title}`),
    wrapText(meaning),
    wrapText(`Why it matters: ${why}`),
    `Example:\n${example.replace(/^/gm, "    ")}`,
    wrapText(`What to do: ${hint ?? advice}`),
  ].join("\n\n")}\n`;
}
