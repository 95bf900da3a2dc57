// A piece of Perl that older releases lack.

export interface Construct {
  /** The first Perl that has it, as a number like `$]`. */
  since: number;
  /** Opens a sentence: "The // operator". */
  name: string;
  line: number;
  /** An older Perl may compile it, so that a test of the version can keep it from running. */
  atRunTime?: boolean;
}

/** Turns `{ 5.010: "say state" }` into a map from each word to its release. */
export const releasesOf = (table: Record<number, string>): Map<string, number> =>
  new Map(Object.entries(table).flatMap(([since, words]) => words.split(" ").map((word) => [word, Number(since)])));
