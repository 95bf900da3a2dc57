// Escapes text for XML and HTML.

import { printable } from "../system/text.ts";

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\n": "&#10;",
  "\t": "&#9;",
};

/** Text for XML or HTML, in content or an attribute. It has no line break, which would let Markdown in again. */
export const escapeMarkup = (text: string): string =>
  printable(text).replace(/[&<>"\n\t]/g, (char) => ENTITIES[char] ?? char);

/** For our own sentences, once they are escaped. Markdown is not read inside HTML, so their backticks would show. */
export const withCodeTags = (html: string): string => html.replace(/`((?:(?!&#10;)[^`])+)`/g, "<code>$1</code>");
