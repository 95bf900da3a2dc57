// Recognises common causes by what the tools print of them.

import type { Code } from "../findings/codes.ts";
import type { Finding } from "../findings/finding.ts";
import { finding } from "../findings/finding.ts";
import { moduleOfFile } from "../perl/names.ts";
import { anyOf } from "./patterns.ts";
import type { SourceMap } from "./source-map.ts";

const COMPILER = /^(?:.*[\\/-])?(?:g?cc|clang|cl|[cg]\+\+)(?:-\d+)?(?:\.exe)?$/;

const NOT_FOUND = [
  /^Can't exec "([^"]+)": No such file/m,
  /^(?:[\w/.[\]]+: (?:(?:line )?\d+: )?)([^\s:]+): (?:[Cc]ommand )?not found/m,
  /^\w*make(?:\[\d+\])?: ([^\s:]+): No such file or directory/m,
  /^\w*make(?:\[\d+\])?: exec\(([^\s)]+)\)/m,
  /^'([^']+)' is not recognized as an internal or external command/m,
];

export const missingCommand = (text: string): string | undefined =>
  NOT_FOUND.map((pattern) => pattern.exec(text)?.[1]).find(Boolean);

const DO_FAILED = /do "(\S+)" failed, '\.' is no longer in @INC/;
/** What `git describe` says in a clone without tags. */
const NO_TAGS = /fatal: No (names found|(annotated )?tags can describe)/;
const EMPTY_BASE = /Base class package "([\w:]+)" is empty/;

export const DISK_FULL = /No space left on device|Disk quota exceeded|not enough space on the disk/;

/** Known causes, by what the tools print about them, with one pattern a line. The first cause that matches wins. */
const SIGN_PATTERNS: Partial<Record<Code, string>> = {
  "disk-full": DISK_FULL.source,
  "xs-version-mismatch": String.raw`object version \S+ does not match (?:bootstrap parameter|\$)`,
  "perl-api-mismatch": String.raw`Perl API version \S+ of \S+ does not match
    loadable library and perl binaries are mismatched
    undefined symbol: (?:Perl|PL)_`,
  "missing-perl-headers": String.raw`(?:No rule to make target|know how to make) .{0,300}CORE[\\/]config\.h
    \b(?:EXTERN|perl)\.h(?:' file not found|'?: No such file)
    Unable to locate installed Perl libraries`,
  "missing-c-header": String.raw`\.h(?:pp)?(?:' file not found|'?: No such file| (?:was )?not found)|Can't link/include`,
  "missing-c-library": String.raw`cannot find -l|library (?:'\S+' )?not found(?: for -l|$)
    LNK1181|LNK1104
    \.so[\d.]*: cannot open shared object`,
  "link-error": "(undefined symbol|Symbol not found):[ ]",
  "no-compiler": "no compiler detected to compile",
  "prefix-conflict": "Only one of PREFIX or INSTALL_BASE",
  "permission-denied": String.raw`Can't create '.*\n?Do not have write permissions
    Do not have write permissions on
    (?:mkdir|install).{0,300}Permission denied`,
  "clock-skew": String.raw`Makefile out-of-date with respect to|Makefile has been rebuilt
    Makefile(?:\.PL)?' has modification time .{1,40} in the future`,
  "wrong-make": String.raw`\*\*\* missing separator
    fatal error U10(?:00|01|33|34|35|36)
    dmake.{0,200}Expecting macro or rule
    Need an operator|Invalid line type`,
  "version-unreadable": `Can't determine distribution version|Could not get version from
    Could not eval '|Can't parse version`,
  "perl-too-old": String.raw`Perl v?5[\d.]+ required--this is only|Perl version \S+ or higher required`,
};
const SIGNS = Object.entries(SIGN_PATTERNS).map(
  ([code, lines]) => [code as Code, new RegExp(anyOf(lines), "m")] as const,
);

/** Gives a finding the code and the advice of a known cause, when `evidence` shows one. */
export function withKnownCause(plain: Finding, sources: Pick<SourceMap, "has">, evidence = plain.message): Finding {
  const as = (code: Code, hint?: string) => finding(code, plain.message, { ...plain, hint });
  const known = SIGNS.find(([, pattern]) => pattern.test(evidence));
  if (known) return as(known[0] === "version-unreadable" && NO_TAGS.test(evidence) ? "tags-not-fetched" : known[0]);

  const file = (/Can't locate (\S+) in @INC/.exec(evidence) ?? DO_FAILED.exec(evidence))?.[1];
  if (file && sources.has(file))
    return {
      ...as("dot-in-inc"),
      edits: plain.file ? [{ kind: "use-lib", file: plain.file, loaded: file }] : undefined,
    };
  const module = file?.endsWith(".pm") ? moduleOfFile(file) : EMPTY_BASE.exec(evidence)?.[1];
  const script = sources.has("cpanfile") && ["Build.PL", "Makefile.PL"].find((name) => sources.has(name));
  const caveat = script ? ` cpanfile's requirements count only as far as ${script} passes them on.` : "";
  const advice = plain.file?.startsWith("xt/")
    ? `Declare ${module} for the develop phase and set prereqs: develop, or list it in extra-modules.`
    : `Declare ${module} as a prerequisite, or correct its name.${caveat}`;
  if (module) return { ...as("module-not-found", advice), module };

  const command = missingCommand(evidence);
  if (command) return as(COMPILER.test(command) ? "no-compiler" : "command-not-found");
  return NO_TAGS.test(evidence) && /^(configure-|perl-error)/.test(plain.code) ? as("tags-not-fetched") : plain;
}
