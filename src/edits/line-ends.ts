// Lets an edit work on plain lines, and gives the file its own line ends and byte-order mark back.

import { diffArrays } from "diff";

const linesOf = (text: string) => text.split(/(?<=\n)/);

/**
 * `bytes` has one character for each byte, so any encoding that extends ASCII stays as it is. A line that is kept keeps
 * its end, and a new one ends as the line before it does.
 */
export function withPlainLines(bytes: string, edit: (text: string) => string | undefined): string | undefined {
  if (/\0|\r(?!\n)/.test(bytes)) return undefined;
  const mark = bytes.startsWith("\xef\xbb\xbf") ? bytes.slice(0, 3) : "";
  const raw = bytes.slice(mark.length);
  const plain = raw.replaceAll("\r\n", "\n");
  const edited = edit(plain);
  if (edited === undefined || plain === raw) return edited === undefined ? undefined : mark + edited;

  const old = linesOf(raw);
  let next = 0;
  const parts = diffArrays(linesOf(plain), linesOf(edited)).flatMap(({ added, removed, value }) => {
    const model = old.slice(0, Math.max(1, next)).findLast((line) => line.endsWith("\n"));
    if (added) return value.map((line) => (model?.endsWith("\r\n") ? line.replace("\n", "\r\n") : line));
    next += value.length;
    return removed ? [] : old.slice(next - value.length, next);
  });
  return mark + parts.join("");
}
