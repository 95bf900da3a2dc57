// Tells Perl code that only declares things from code that looks at the machine. Code that is not understood counts as looking.

import { withoutPodAndComments } from "./pod.ts";
import { type Token, tokenise } from "./source/tokens.ts";

const wordSet = (words: string) => new Set(words.split(/\s+/));

/** The toolchain's modules, and those that neither read nor probe anything as they are used. */
const KNOWN_MODULES = wordSet(
  `strict warnings utf8 vars constant version Config Carp File::Spec File::Spec::Functions File::Basename
   ExtUtils::MakeMaker Module::Build Module::Build::Tiny File::ShareDir::Install CPAN::Meta CPAN::Meta::Requirements`,
);
const FUNCTIONS = wordSet(
  `open sysopen opendir readline readlink stat lstat system exec fork syscall socket time localtime gmtime rand
   getpwuid getpwnam getlogin unlink rename mkdir symlink link chdir chmod utime updir tmpdir`,
);
/** Methods and settings by which a builder reads a file, or probes the machine, for the script. */
const BUILDER_PROBES = wordSet(
  `auto_features have_c_compiler cbuilder check_installed_status check_installed_version maybe_command parse_version
   parse_abstract load_file do_system find_perl DIR`,
);
/** Settings that add a step to the build, or copy a file under another name. */
const BUILD_STEPS = wordSet(
  `PL_FILES PL_files PM pm_files pod_files PM_FILTER depend macro MYEXTLIB subclass add_build_element build_class`,
);

const LIBRARY_FLAG = String.raw`-l\w|-[IL]\s*[/$~]`;
const ABSOLUTE_PATH = String.raw`~?/\w|[A-Z]:[\\/]`;
const PARENT_FOLDER = String.raw`(^|[^.])\.\.([\\/]|$)`;
/** Matches `-lz`, `-I/opt/z`, `../src` and `C:\z`: a library to link, or a path that leads out of the distribution. */
const LEADS_OUT = new RegExp(String.raw`(^|[\s=])(${LIBRARY_FLAG}|${ABSOLUTE_PATH})|${PARENT_FOLDER}`);
/** Matches `@{[ code ]}` and `${\ code}`, by which a string runs code. */
const RUNS_CODE = /@\{\s*\[|\$\{\s*\\/;

const SETS_VERSION = String.raw`\$[\w:]*VERSION\b\)?\s*=`;
const LOOKS_ELSEWHERE = String.raw`\b(do|open|qx|require)\b|\buse [A-Z]|\x60`;
/** Matches `our $VERSION = do { require Foo; $Foo::V }`, which the toolchain runs to learn the version. */
export const COMPUTED_VERSION = new RegExp(`^(?=.*${SETS_VERSION}).*(${LOOKS_ELSEWHERE})`, "m");

export const leadsOut = (word: string): boolean => LEADS_OUT.test(word);

/** Whether a script or a Makefile has such a library or path outside its comments, or `updir`, which makes one. */
export const namesOutside = (text: string): boolean =>
  /\bupdir\b/.test(text) || leadsOut(withoutPodAndComments(text).replace(/\\[nt]|["'({]|\/(?=\.\.)/g, " "));

let last: { text: string; tokens: Token[] } | undefined;

/** One script is asked about several times. */
function tokensOf(text: string): Token[] {
  if (last?.text !== text) last = { text, tokens: tokenise(text) };
  return last.tokens;
}

const isSymbol = (token: Token | undefined, text: string) => token?.kind === "symbol" && token.text === text;
const isPlainName = (token?: Token) => token?.kind === "string" && /^[\w.*][\w.*/ -]*$/.test(token.text);

function wordLooksAround({ text, spaced }: Token, [before, next, third]: (Token | undefined)[]): boolean {
  const name = text.replace(/^.*::/, "");
  if (BUILDER_PROBES.has(name)) return true;
  if (isSymbol(next, "=>")) return false;
  const operand = isSymbol(next, "(") ? third : next;
  // A file test or a glob depends only on the distribution's names, if it is given one.
  if (text === "glob" || (text.length === 1 && !spaced && isSymbol(before, "-")))
    return !isPlainName(operand) || /^[sMAC]$/.test(text);
  if (text === "use" || text === "require") return next?.kind !== "number" && !KNOWN_MODULES.has(next?.text ?? "");
  if (text === "do") return !isSymbol(next, "{");
  // `eval $version` takes the underscore out of a version.
  if (text === "eval") return !isSymbol(next, "{") && !(operand?.kind === "variable" && /ver/i.test(operand.text));
  return FUNCTIONS.has(text.replace(/^(CORE|File::Spec\S*)::/, ""));
}

function looksAround(token: Token, index: number, tokens: Token[]): boolean {
  const { kind, text, quote, flags = "" } = token;
  if (kind === "word") return wordLooksAround(token, [tokens[index - 1], tokens[index + 1], tokens[index + 2]]);
  if (kind === "string") return leadsOut(text) || BUILDER_PROBES.has(text);
  if (kind === "variable") return /^(.INC|\$\^T|\$\$)$/.test(text);
  if (kind === "pattern")
    return quote === "<" ? !/^[\w./-]*\*[\w.*/-]*$/.test(text) || leadsOut(text) : flags.includes("e");
  return kind === "command";
}

/**
 * The modules that a configure script or a cpanfile loads, if its result depends on nothing else but Perl, the
 * environment and the names of the distribution's files. Otherwise undefined.
 */
export function selfContainedLoads(text: string): string[] | undefined {
  const tokens = tokensOf(text);
  if (RUNS_CODE.test(text) || tokens.some(looksAround)) return undefined;
  return tokens.flatMap((token) => (token.kind === "word" && KNOWN_MODULES.has(token.text) ? token.text : []));
}

/** Whether a configure script adds steps to the build, or copies files under other names. */
export function extendsBuild(text: string): boolean {
  const tokens = tokensOf(text);
  const has = (word: string) => tokens.some((token) => token.kind === "word" && token.text === word);
  // With no sub of its own, `package MY` only takes File::ShareDir::Install's rules, which copy.
  if (has("MY") && has("sub")) return true;
  return tokens.some((token, index) => {
    const isEmpty = isSymbol(tokens[index + 2], "{") && isSymbol(tokens[index + 3], "}");
    return /^\W?(MY|MM|ExtUtils::MM\w*)::/.test(token.text) || (BUILD_STEPS.has(token.text) && !isEmpty);
  });
}
