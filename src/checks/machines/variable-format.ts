// Check: C code that passes a variable as a format. The source gives the suspicion, and the compiler decides.

import path from "node:path";
import { split } from "shlex";
import { compilerLine } from "../../diagnose/c-errors.ts";
import { distinct, type Finding, finding, placeText } from "../../findings/finding.ts";
import { isSample } from "../../project/folders.ts";
import { capture } from "../../system/capture.ts";
import { isFile, readSource } from "../../system/text.ts";
import type { Uses } from "../shared/check.ts";

type VariableFormatFacts = Uses<"access" | "dist" | "made" | "sources" | "timeout">;

const MOST_FILES = 10;
const SECONDS_A_FILE = 20;
const TAKES_FORMAT =
  "croak|warn|warner|die|form|sv_setpvf|sv_catpvf|newSVpvf|PerlIO_printf|[fs]?printf|snprintf|syslog";
const CALL = new RegExp(String.raw`\b(?:Perl_)?(?:${TAKES_FORMAT})(?:_nocontext|_mg)?\s*\(([^;]{1,300})`, "g");

/** Whether some call has no string literal among its own arguments. */
function isSuspect(source: string): boolean {
  return [...source.matchAll(CALL)].some(([, rest = ""]) => {
    if (/^[^()]*"/.test(rest)) return false;
    let own = rest;
    for (let turn = 0; turn < 4; turn++) own = own.replace(/\([^()]*\)/g, "");
    return /^[^"()]*\w[^"()]*\)/.test(own) && !/^\W*(aTHX_\s*)?(NULL|Nullch|0)\s*\)/.test(own);
  });
}

/** The C file that the build compiled for a shipped source. Module::Build::Tiny keeps what xsubpp wrote in temp/. */
function unitOf(file: string, dir: string): string[] {
  const stem = file.replace(/\.xs$/, "");
  const names =
    stem === file ? [file] : [`${stem}.c`, `${stem}.cc`, `${stem}.cpp`, `temp/${path.posix.basename(stem)}.c`];
  return names.filter((name) => isFile(path.join(dir, name))).slice(0, 1);
}

/** The folders and macros that the build used, as far as a check of the syntax needs them. */
function buildFlags(dir: string, ccflags: string): string[] {
  const rows = readSource(dir, "Makefile").match(/^(INC|DEFINE|CCFLAGS) = .*/gm) ?? [ccflags];
  try {
    return split(rows.join(" ")).filter((word) => /^-([IDU].|std=)/.test(word));
  } catch {
    return []; // Quoted for another shell.
  }
}

export async function variableFormat({
  access,
  dist,
  made,
  sources,
  timeout,
}: VariableFormatFacts): Promise<Finding[]> {
  const files = made.files.filter(
    (file) => /\.(xs|xsh|c|cc|cpp|h|inc)$/.test(file) && !isSample(file) && !file.endsWith("ppport.h"),
  );
  const suspects = files.filter((file) => isSuspect(readSource(made.folder, file)));
  const { cc = "", ccflags = "", archlibexp = "" } = access.perl.config;
  const [compiler, ...switches] = cc.split(" ");
  if (suspects.length === 0 || !compiler || /\bcl(\.exe)?$/i.test(compiler)) return [];

  const { dir } = dist.buildDir;
  // A suspect may be a header, or a file that an XS file includes.
  const wanted = new Set([
    ...suspects.filter((file) => /\.(xs|c|cc|cpp)$/.test(file)),
    ...files.filter((file) => file.endsWith(".xs")),
  ]);
  const isOnlyXs = suspects.every((file) => file.endsWith(".xs") && unitOf(file, dir).length > 0);
  const units = (isOnlyXs ? suspects : [...wanted]).flatMap((file) => unitOf(file, dir)).slice(0, MOST_FILES);
  const folders = new Set([".", ...files.map((file) => path.posix.dirname(file)), path.join(archlibexp, "CORE")]);
  const flags = [...switches, "-fsyntax-only", "-Wformat", "-Wformat-security", ...buildFlags(dir, ccflags)];
  const built = sources.forCopy(dir);
  const findings: Finding[] = [];
  for (const unit of units) {
    const args = [
      ...flags,
      ...[...folders].map((folder) => `-I${folder}`),
      '-DVERSION="0"',
      '-DXS_VERSION="0"',
      `./${unit}`,
    ];
    const command = { file: compiler, args, cwd: dir, env: { ...access.env, LC_ALL: "C" } };
    const { stderr } = await capture(command, access, { seconds: Math.min(SECONDS_A_FILE, timeout ?? Infinity) });
    for (const row of stderr.split("\n").filter((line) => line.includes("-Wformat-security]"))) {
      const said = compilerLine(row);
      const place = said && built.locate(said.file, said.line);
      const shown = "perl Makefile.PL OPTIMIZE='-Wformat -Werror=format-security' && make";
      const viaBuild = "perl Build.PL --config optimize='-Wformat -Werror=format-security' && ./Build";
      const command = dist.builder.script?.file === "Build.PL" ? viaBuild : shown;
      const message = `A variable is used as a format, so a % in it reads memory that was not passed. The flags of Debian, Fedora and Arch refuse this.\nTo see it: ${command}`;
      if (place) findings.push(finding("variable-format", message, place));
    }
  }
  return distinct(findings, placeText).slice(0, MOST_FILES);
}
