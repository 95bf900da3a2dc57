// What a finding code has. docs/findings.md is made from these entries.

/** The most serious first. */
export const LEVELS = ["error", "warning", "notice"] as const;
export type Level = (typeof LEVELS)[number];

export interface CodeEntry {
  level: Level;
  title: string;
  /** What was seen, in a sentence or two. */
  meaning: string;
  /** Why it matters to the maintainer or to the distribution's users. */
  why: string;
  /** A few lines of code, input or output that give this finding. */
  example: string;
  /** What to do. It is printed with each finding that has no more exact hint of its own. */
  hint?: string;
  /** What to do, in place of `hint`, where it is too general to print with each finding. */
  advice?: string;
  /** The usage or the machine is at fault, not the distribution: the CLI exits with 2. */
  setup?: true;
}

/** Keeps the names of the codes as a type, and gives every entry the same type. */
export const defineCodes = <Name extends string>(codes: Record<Name, CodeEntry>) => codes;
