// What edits of different files share: placing a new line among its neighbours, and spelling a version as they do.

import { perlNumber, perlRelease } from "../perl/names.ts";

export const splice = (text: string, start: number, end: number, inserted: string): string =>
  text.slice(0, start) + inserted + text.slice(end);

export const lineStart = (text: string, at: number): number => (at > 0 ? text.lastIndexOf("\n", at - 1) + 1 : 0);

export const lineEnd = (text: string, at: number): number => `${text}\n`.indexOf("\n", at);

/** What stands on the line before `at`. */
export const leadOf = (text: string, at: number): string => text.slice(lineStart(text, at), at);

export const startsLine = (text: string, at: number): boolean => /^[ \t]*$/.test(leadOf(text, at));

/** Whether at most a comment follows `at` on its line. */
export const endsLine = (text: string, at: number): boolean => /^\s*(#.*)?$/.test(text.slice(at, lineEnd(text, at)));

/** Adds a line after the one that holds `at`. */
export const lineBelow = (text: string, at: number, line: string): string =>
  splice(text, lineEnd(text, at), lineEnd(text, at), `\n${line}`);

/** Adds a line before the one that holds `at`, and before the comments that belong to that one. */
export function lineAbove(text: string, at: number, line: string): string {
  const own = lineStart(text, at);
  let start = own;
  while (start > 0 && /^[ \t]*#/.test(leadOf(text, start - 1))) start = lineStart(text, start - 1);
  // Comments at the very top are about the whole file.
  return splice(text, start || own, start || own, `${line}\n`);
}

/** Adds lines at the end, after a blank one. */
export const appended = (text: string, lines: string): string =>
  `${text}${text === "" || text.endsWith("\n\n") ? "" : text.endsWith("\n") ? "\n" : "\n\n"}${lines}\n`;

const ORDERS = [(name: string) => name.toLowerCase(), (name: string) => name];

/** The index of the name that `name` should follow, or -1 to come first. It is the last unless the names are sorted. */
export function placeAmong(names: string[], name: string): number {
  const others = names.filter((each) => each !== "perl");
  if (name === "perl") return -1;
  const order = ORDERS.find((key) => others.every((each, index) => key(others[index - 1] ?? "") <= key(each)));
  if (!order || others.length < 2) return names.length - 1;
  const before = others.findLast((each) => order(each) <= order(name));
  return before ? names.lastIndexOf(before) : names[0] === "perl" ? 0 : -1;
}

/** The blanks after a new `head`. Each neighbour is given as its own head with its blanks, which may form a column. */
export function gapAfter(head: string, neighbours: string[]): string {
  const gaps = neighbours.map((each) => /[ \t]*$/.exec(each)?.[0] ?? "");
  const padded = neighbours.filter((_, index) => (gaps[index]?.length ?? 0) > 1);
  const width = padded.at(-1)?.length ?? 0;
  const isColumn = neighbours.filter(({ length }) => length === width).length * 2 >= neighbours.length;
  if (gaps.at(-1)?.includes("\t")) return "\t";
  if (width && isColumn) return " ".repeat(Math.max(1, width - head.length));
  return gaps.at(-1) === "" ? "" : " ";
}

export const isPlainVersion = (text: string): boolean => /^v?\d[\d._]*$/.test(text);

/** Whether the plain version `declared` is at least `wanted`. */
export const isEnough = (declared: string, wanted = "0"): boolean => perlNumber(declared) >= perlNumber(wanted);

/** A minimum Perl stays dotted where it was written so. */
export function spelledLike(old: string, module: string, version: string): string {
  if (module !== "perl" || !/^v|\..*\./.test(old)) return version;
  return `${old.startsWith("v") ? "v" : ""}${perlRelease(perlNumber(version))}`;
}
