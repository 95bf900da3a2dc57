// Builds a long regex from a list.

/** Joins the lines of `patterns` into one pattern that matches any of them. */
export const anyOf = (patterns: string): string =>
  patterns
    .trim()
    .split(/\s*\n\s*/)
    .join("|");
