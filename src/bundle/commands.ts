// Makes each command start by itself: from any folder, through a symlink, and with no variable set.

import fs from "node:fs";
import path from "node:path";
import { HELPERS } from "../perl/helper.ts";
import { chunksOf, copyFile, writeFile } from "../system/files.ts";
import { START_FILE } from "./layout.ts";

/** Matches `#!/usr/bin/env perl` and `#!perl5.36 -wT`. */
const SHEBANG = /^(?:\xef\xbb\xbf)?#![^\n]*?\bperl[\d.]*(?:\.exe)?(?=\s)(?<rest>[^\n]*)\n/;
/** Matches `bin/shop`, `script/shop` and `shop.pl`, but no module or configure script. */
const MAY_BE_COMMAND = /^((bin|scripts?)\/.+|[^/]+)(?<!\.(pm|pod|PL|t|bat|cmd))$/;

const quoted = (text: string) => `'${Buffer.from(text).toString("latin1").replace(/['\\]/g, "\\$&")}'`;

function startOf(file: string): string {
  const [start] = chunksOf(file, 0, 1024);
  return start?.toString("latin1") ?? "";
}

function isPerlCommand(folder: string, file: string): boolean {
  if (!MAY_BE_COMMAND.test(file)) return false;
  const start = startOf(path.join(folder, file));
  return SHEBANG.test(start) || (/^bin\/[^/]+\.pl$/.test(file) && !start.startsWith("#!"));
}

/** `-l -w` of `-l -w # -*- perl -*-`. */
const switchesIn = (text: string): string[] =>
  /^(\s+-[^\s*-]\S*)*/.exec(SHEBANG.exec(text)?.groups?.rest ?? "")?.[0].match(/\S+/g) ?? [];

/** The text of the command `file` for the place `at`. It stays one file, and each line keeps its number. */
export function withStart(text: string, file: string, at = file): string {
  const up = `(?:[\\\\/][^\\\\/]+){${at.split("/").length}}`;
  const words = ["$root", ...[file, ...switchesIn(text)].map(quoted)].join(", ");
  const root = `require Cwd; my ($root) = Cwd::abs_path(__FILE__) =~ m{^(.*)${up}\\z}s;`;
  const start = `BEGIN { ${root} require "$root/${START_FILE}"; DistBuild::Start::start(${words}) }`;
  const body = text.replace(SHEBANG, "");
  return `#!/usr/bin/env perl\n${start}\n#line ${body === text ? 1 : 2}\n${body}`;
}

/** The text with each line at its old number, for reading what it loads. */
export const withoutStart = (text: string): string =>
  text.replace(/^.*\nBEGIN .*DistBuild::Start.*\n#line (\d)\n/, (_, line) => "\n".repeat(line - 1));

/** cmd.exe reads no #! line, so this gives Perl the file and its switches. */
export function windowsLauncher(text: string, file: string): string {
  const target = (file.startsWith("bin/") ? file.slice(4) : `../${file}`).replaceAll("/", "\\").replaceAll("%", "%%");
  const words = ["@perl", ...switchesIn(text), `"%~dp0${target}"`, "%*"];
  return `${words.join(" ")}\r\n@exit /b %errorlevel%\r\n`;
}

/**
 * Rewrites the Perl commands among `files`, in `folder`. One from script/ or from the root gets a copy in bin/, which
 * starts the original. Returns each file that was written, with the command that it stands for.
 */
export function prepareCommands(folder: string, files: string[], forWindows: boolean): Map<string, string> {
  const written = new Map<string, string>();
  const taken = new Set(files);
  copyFile(path.join(HELPERS, "bundle", "start.pl"), path.join(folder, START_FILE));
  for (const file of files.filter((name) => isPerlCommand(folder, name)).sort()) {
    const text = fs.readFileSync(path.join(folder, file), "latin1");
    const inBin = `bin/${path.posix.basename(file)}`;
    const isListed = /^(scripts?\/)?[^/]+(?<!\.psgi)$/.test(file) && !taken.has(inBin);
    for (const at of isListed ? [file, inBin] : [file]) {
      writeFile(path.join(folder, at), Buffer.from(withStart(text, file, at), "latin1"));
      written.set(at, file);
      taken.add(at);
    }
    const launcher = `${inBin.replace(/\.pl$/, "")}.bat`;
    if (forWindows && (isListed || file === inBin) && !taken.has(launcher)) {
      writeFile(path.join(folder, launcher), windowsLauncher(text, file));
      taken.add(launcher);
    }
  }
  return written;
}
