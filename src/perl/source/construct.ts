// A piece of Perl that older releases lack.

export interface Construct {
  /** The first Perl that has it, as a number like `$]`. */
  since: number;
  /** Opens a sentence: "The // operator". */
  name: string;
  line: number;
  /** An older Perl may compile it, so that a test of the version can keep it from running. */
  atRunTime?: boolean;
  /** An older Perl often gets by: it ignores the construct, or the code is reached only under some condition. */
  isMild?: boolean;
  /** The file tries it in an `eval`, to learn whether this Perl has it. */
  isProbed?: boolean;
}

/** Turns `{ 5.010: "say state" }` into a map from each word to its release. */
export const releasesOf = (table: Record<number, string>): Map<string, number> =>
  new Map(Object.entries(table).flatMap(([since, words]) => words.split(" ").map((word) => [word, Number(since)])));
