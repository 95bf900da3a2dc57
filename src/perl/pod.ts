// Tells POD from code in a Perl file, without running Perl.

/** Matches from a line such as `=head1 NAME` to `=cut`, or to the end of the file. Use it with the `m` flag. */
export const POD_BLOCK = String.raw`^=[a-z][\s\S]*?(?:^=cut|$(?![\s\S]))`;

const POD_OR_COMMENT_LINE = new RegExp(`${POD_BLOCK}|^[ \\t]*#.*`, "gm");

/** The text with its POD and its whole-line comments made blank. Every other line keeps its number. */
export const withoutPodAndComments = (text: string): string =>
  text.replace(POD_OR_COMMENT_LINE, (part) => part.replace(/[^\n]+/g, ""));
