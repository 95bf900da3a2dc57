// Works out the next version, and sets it wherever a file states the distribution's.

import { withoutPodAndComments } from "../perl/pod.ts";
import { escapeRegExp } from "../system/text.ts";

const NUMBER = String.raw`v?\d[\d._]*`;
/** Matches `our $VERSION = `, `$Foo::XS_VERSION = ` and `($VERSION) = version->declare(`. */
const ASSIGNMENT = String.raw`\$(?:[\w:]+::)?(?:XS_)?VERSION\b\)?\s*=\s*(?:(?:version->\w+|(?:version::)?qv)\s*\(\s*)?`;
const PACKAGE = String.raw`\b(?:package|class|role)\s+[\w:]+\s+`;
/** Matches `VERSION => `, `'dist_version' => ` and Module::Install's `version `. */
const IN_SCRIPT = String.raw`(?<![\w$])['"]?(?:VERSION|dist_version)['"]?\s*=>\s*|^[ \t]*version\b[ \t(]+`;
const POD_SECTION = /^=head1[ \t]+VERSION\b[\s\S]*?(?=^=|$(?![\s\S]))/gm;

export const isVersion = (text: string): boolean => /^(v\d+(\.\d+)*|\d+(\.\d+)*)(_\d+)?$/.test(text);

/** The last digit goes up by one, and the number of digits stays: 1.09 gives 1.10, and 1.99 gives 2.00. */
export function nextVersion(version: string): string {
  const [, start = "", last = ""] = /^(.*?)(\d+)$/.exec(version) ?? [];
  const raised = String(BigInt(last) + 1n).padStart(last.length, "0");
  const isDotted = !start.endsWith("_") && /^v|\..*\./.test(version);
  const overflows = isDotted ? raised.length > 3 : raised.length > last.length;
  if (!overflows || !/\d[._]$/.test(start)) return start + raised;
  return `${nextVersion(start.slice(0, -1))}${start.at(-1)}${isDotted ? "0" : "0".repeat(last.length)}`;
}

export interface VersionStatement {
  /** Where the number starts in the text. */
  at: number;
  version: string;
  isQuoted: boolean;
  /** It follows `package NAME`, where Perl allows neither quotes nor an underscore. */
  isInPackage: boolean;
}

/** The versions that Perl code gives as plain values. A configure script has other ways to do so. */
export function versionStatements(text: string, isScript = false): VersionStatement[] {
  const code = withoutPodAndComments(text).split("\n");
  const lead = `(?<inPackage>${PACKAGE})|${ASSIGNMENT}${isScript ? `|${IN_SCRIPT}` : ""}`;
  const pattern = new RegExp(`(?:${lead})(?<quote>['"]|qq?[{(/[])?(?<version>${NUMBER})`, "gm");
  return [...text.matchAll(pattern)].flatMap(({ 0: whole, index, groups = {} }) => {
    const { version = "", quote, inPackage } = groups;
    const isCode = code[text.slice(0, index).split("\n").length - 1];
    const at = index + whole.length - version.length;
    return isCode ? { at, version, isQuoted: Boolean(quote), isInPackage: Boolean(inPackage) } : [];
  });
}

/** Changes `from` to `to` in the statements of a Perl file, and in the VERSION section of its POD. */
export function withVersion(text: string, from: string, to: string, isScript = false): string {
  const statements = versionStatements(text, isScript).filter(({ version }) => version === from);
  const edited = statements.reduceRight((rest, { at, isQuoted, isInPackage }) => {
    // As a bare number, 1.10 would be 1.1.
    const value = isQuoted || isInPackage || /^v|^\d+\.\d*[1-9]$/.test(to) ? to : `'${to}'`;
    return rest.slice(0, at) + value + rest.slice(at + from.length);
  }, text);
  const mention = new RegExp(String.raw`(?<![\d._])${escapeRegExp(from)}(?![\d_]|\.\d)`, "g");
  return edited.replace(POD_SECTION, (section) => section.replace(mention, to));
}

/** For a committed META.json or META.yml: its own version, those of `provides`, and its release status. */
export function metaWithVersion(text: string, from: string, to: string): string {
  const version = new RegExp(String.raw`(["\s]version"?\s*:\s*)(["']?)${escapeRegExp(from)}\2(?![\d._])`, "g");
  // The version of the specification is not the distribution's, even where they are equal.
  const isOfSpec = (at: number) =>
    /meta-spec[\s":{]*(url"?\s*:\s*\S+\s*)?$/.test(text.slice(Math.max(0, at - 200), at));
  const edited = text.replace(version, (whole, key, quote, at) =>
    isOfSpec(at) ? whole : `${key}${quote || '"'}${to}${quote || '"'}`,
  );
  if (from.includes("_") === to.includes("_")) return edited;
  return edited.replace(/("release_status"\s*:\s*")\w+/, `$1${to.includes("_") ? "testing" : "stable"}`);
}
