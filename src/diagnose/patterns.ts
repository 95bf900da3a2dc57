// Builds a long regex from a list.

/** A pattern that matches any of those given, which stand one or more a line. */
export const anyOf = (patterns: string): string =>
  patterns
    .trim()
    .split(/\s*\n\s*/)
    .join("|");
