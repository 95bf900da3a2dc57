// Converts between module names and files, and between the spellings of a Perl release.

import path from "node:path";
import { isFile } from "../system/text.ts";

export const fileOfModule = (module: string): string => `${module.replaceAll("::", "/")}.pm`;

export const moduleOfFile = (file: string): string => file.replace(/\.pm$/, "").replaceAll("/", "::");

/** A Perl release, which may be written 5.008001, 5.8.1 or v5.10, in the decimal form of `$]`. */
export function perlNumber(release: string): number {
  const text = release.replace(/[^\d.v]/g, "");
  if (/^\d+(\.\d*)?$/.test(text)) return Number(text);
  const [major = 0, minor = 0, patch = 0] = text.replace("v", "").split(".").map(Number);
  return Number((major + minor / 1e3 + patch / 1e6).toFixed(6));
}

/** 5.008001 as "5.8.1". */
export function perlRelease(number: number): string {
  const digits = number.toFixed(6);
  return `${Math.floor(number)}.${Number(digits.slice(-6, -3))}.${Number(digits.slice(-3))}`;
}

/** Whether the distribution in `dir` has the module itself, below one of `folders`. */
export const holdsModule = (dir: string, module: string, folders = ["", "lib", "inc"]): boolean =>
  folders.some((folder) => isFile(path.join(dir, folder, fileOfModule(module))));

/** The oldest Perl that the toolchain supports. What came before it counts as always there. */
export const OLDEST_PERL = 5.008001;

/** Whether two releases differ only in their last number, as 5.10.0 and 5.10.1 do. */
export const sameSeries = (a: number, b: number): boolean => a.toFixed(6).slice(0, -3) === b.toFixed(6).slice(0, -3);

/** The stable release that a development one, such as 5.9.3, led to. */
export function stableFrom(release: number): number {
  const minor = Number(release.toFixed(6).slice(-6, -3));
  return minor % 2 ? perlNumber(`v5.${minor + 1}`) : release;
}
