// What a finding code has: a level, a title and advice.

/** The gravest first. */
export const LEVELS = ["error", "warning", "notice"] as const;
export type Level = (typeof LEVELS)[number];

export interface CodeEntry {
  level: Level;
  title: string;
  /** What to change. A finding may carry a more exact one. */
  hint?: string;
  /** The usage or the machine is at fault, not the distribution: the CLI exits with 2. */
  setup?: true;
}

export const error = (title: string, hint?: string): CodeEntry => ({ level: "error", title, hint });
export const warning = (title: string, hint: string): CodeEntry => ({ level: "warning", title, hint });
export const notice = (title: string, hint?: string): CodeEntry => ({ level: "notice", title, hint });
export const setup = (title: string, hint?: string): CodeEntry => ({ ...error(title, hint), setup: true });
