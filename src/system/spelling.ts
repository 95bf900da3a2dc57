// Finds the word that a misspelt one stands for.

import leven from "leven";

/** Undefined when none is near enough to be worth a guess. */
export function nearestWord(typed: string, words: readonly string[]): string | undefined {
  const plain = (word: string) => word.toLowerCase().replace(/[-_]/g, "");
  const given = plain(typed);
  function distance(word: string): number {
    const edits = leven(given, plain(word));
    if (edits <= Math.min(given.length / 2, Math.max(2, given.length / 3))) return edits;
    // A word cut short, or one part of it, is a worse guess than a slip of the finger.
    const isPart = given.length > 2 && (plain(word).startsWith(given) || word.split("-").includes(given));
    return isPart ? 2 + edits / 100 : Infinity;
  }
  const [best] = words.toSorted((a, b) => distance(a) - distance(b) || 0);
  return best !== undefined && distance(best) < Infinity ? best : undefined;
}
