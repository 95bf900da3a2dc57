// Rewrites the paths in a message, so that none points into blib/, a copy or the machine's libraries.

import type { Place } from "../findings/finding.ts";
import { escapeRegExp } from "../system/text.ts";
import { mentionsIn } from "./perl-errors.ts";

type PlaceFinder = (file: string, line?: number) => Place | undefined;

const LIBRARY = "lib|perl5?|perl-base|(?:site|vendor|core)_perl";
const VERSION_OR_ARCH = String.raw`5[\d.]+|\w+-\w+[\w-]*`;
/** Matches `/usr/lib/perl5/5.36/x86_64-linux/` of an installed module's path. */
const INSTALLED = new RegExp(String.raw`^(?:\w:)?[\\/].*[\\/](?:${LIBRARY})[\\/](?:(?:${VERSION_OR_ARCH})[\\/])*`);
/** Matches `blib/lib/Demo/Sum.pm`. */
const IN_BLIB = /(?<![\w/\\.-])(?:\.[\\/])?blib[\\/](?:lib|arch|script|bin)[\\/][\w/\\.-]*\w/g;
/** What an assertion compared is quoted as it was, or two different paths might read the same. */
const COMPARED = /^\s*(?:got|expected|\$got\S*|\$expected\S*)\s*[:=]/;

/** An installed module's path as `require` takes it. */
export const belowLibrary = (file: string): string => file.replace(INSTALLED, "");

/** `roots` are the folders that were built in. */
export function plainPaths(text: string, roots: string[], locate: PlaceFinder): string {
  const longestFirst = [...new Set(roots)].sort((a, b) => b.length - a.length);
  const root = new RegExp(`(?:${longestFirst.map(escapeRegExp).join("|")})[\\\\/]`, "g");

  function plainRow(row: string): string {
    const placed = mentionsIn(row)
      .slice(0, 20)
      .reduce((rest, { file, line }) => {
        const place = locate(file, line);
        const named = place?.line ? `${place.file} line ${place.line}` : `${belowLibrary(file)} line ${line}`;
        return rest.replaceAll(`at ${file} line ${line}`, () => `at ${named}`);
      }, row);
    return COMPARED.test(row)
      ? placed
      : placed.replace(root, "").replace(IN_BLIB, (file) => locate(file)?.file ?? file);
  }
  return text.split("\n").map(plainRow).join("\n");
}
