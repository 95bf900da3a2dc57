// Decodes, searches and words text.

import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { LIMITS } from "./limits.ts";

/** UTF-8 where the bytes are that, else Latin-1, as Perl's toolchain guesses. */
export const decode = (bytes: Buffer): string => bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");

/** A file as editors save it, less its byte-order mark and with LF line ends. */
export function decodeFile(bytes: Buffer): string {
  const mark = bytes.length % 2 === 0 ? bytes.toString("hex", 0, 2) : "";
  let text: string;
  if (mark === "fffe") text = bytes.toString("utf16le", 2);
  else if (mark === "feff") text = Buffer.from(bytes).swap16().toString("utf16le", 2);
  else text = decode(bytes.subarray(bytes.toString("hex", 0, 3) === "efbbbf" ? 3 : 0));
  return text.replace(text.includes("\n") ? /\r\n/g : /\r/g, "\n");
}

export function sizeOf(file: string): number | undefined {
  try {
    const stat = fs.statSync(file);
    return stat.isFile() ? stat.size : undefined;
  } catch {
    return undefined;
  }
}

export const isFile = (file: string): boolean => sizeOf(file) !== undefined;

/** Reads a file to search or quote it. Empty when absent or too large to be source. */
export function readSource(...parts: string[]): string {
  const file = path.resolve(...parts);
  return (sizeOf(file) ?? Infinity) > LIMITS.sourceFileBytes ? "" : decodeFile(fs.readFileSync(file));
}

/** Drops colour codes and makes other control characters visible: safe in a terminal, a log and XML. */
export function printable(text: string): string {
  return text
    .replace(/\p{Cc}\[[\d;]{0,20}[mK]/gu, (code) => (code.startsWith("\x1b") ? "" : code))
    .replace(/\r\n?/g, "\n")
    .replace(/[^\P{Cc}\t\n]|[\p{Cs}\ufffe\uffff]/gu, (char) => `\\x{${char.charCodeAt(0).toString(16)}}`);
}

export const shorten = (text: string, length: number): string =>
  text.length <= length ? text : `${text.slice(0, length - 1).replace(/\p{Cs}$/u, "")}…`;

/** Breaks a paragraph at spaces, into lines that fit a terminal of 80 columns. */
export const wrapText = (text: string, indent = ""): string =>
  (text.match(new RegExp(`\\S.{0,${77 - indent.length}}(?= |$)|\\S+`, "g")) ?? [])
    .map((line) => indent + line)
    .join("\n");

export const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? "" : "s"}`;

/** "a, b, c and 4 more" */
export function listSome(items: readonly string[], most = 5): string {
  const rest = items.length - most;
  return items.slice(0, most).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** The number of the first line that passes the test. */
export function findLine(text: string, test: (line: string) => boolean): number | undefined {
  return text.split("\n").findIndex(test) + 1 || undefined;
}

/** The last lines that say something, a repeated one once. */
export function lastWords(lines: string[], most = 12): string {
  const recent = lines.filter((line) => line.trim()).slice(-200);
  return recent
    .filter((line, index) => recent.lastIndexOf(line) === index)
    .slice(-most)
    .join("\n");
}
