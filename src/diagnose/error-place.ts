// Finds the line of the repository behind an error that Perl or a tool printed.

import type { Place } from "../findings/finding.ts";
import { moduleOfFile } from "../perl/names.ts";
import { tokenise } from "../perl/source/tokens.ts";
import { escapeRegExp } from "../system/text.ts";
import type { PerlError } from "./perl-errors.ts";
import type { SourceMap } from "./source-map.ts";

/** The last statement of a module, whose value `require` found false. */
function endOfModule(message: string, sources: SourceMap): Place | undefined {
  const loaded = /^(\S+) did not return a true value/m.exec(message)?.[1];
  if (!loaded) return undefined;
  const file =
    sources.moduleFile(moduleOfFile(loaded)) ?? (sources.locate(loaded) ?? sources.locate(`t/lib/${loaded}`))?.file;
  if (!file) return undefined;
  return { file, line: tokenise(sources.textOf(file)).at(-1)?.line };
}

/** The line of ours that is nearest to a Perl error, which may lie within a prerequisite. */
export function placeOf(error: PerlError, sources: SourceMap, program?: string, cwd?: string): Place | undefined {
  const [blamed] = error.mentions;
  const symbol = /undefined symbol: (?!Perl|PL_)(\w+)/.exec(error.message)?.[1];
  const elsewhere = symbol ? sources.useInC(symbol) : endOfModule(error.message, sources);
  if (elsewhere) return elsewhere;
  for (const { file, line } of error.mentions) {
    const place = sources.locate(file, line, cwd);
    if (!place) continue;
    // Perl names only the line that loaded our module, though it is that module that called the prerequisite.
    const loaded = file === blamed?.file ? undefined : sources.moduleLoadedAt(place);
    return loaded && blamed ? (sources.useOf(blamed.file, loaded) ?? { file: loaded }) : place;
  }
  return blamed
    ? sources.useOf(blamed.file, program)
    : sources.whereSaid(error.message, program?.endsWith(".t") ? undefined : program);
}

/** A place in a tool's own code: Perl's, Carp's, or Moose's `at constructor X (defined at X.pm line 4) line 9`. */
const PERL_PLACE =
  / at (?:\S+|(?:(?! at ).)*\((?:defined|attribute declared) [^\n]*\)) line \d+.*|^\s.* called at .*/gm;

/** The setting whose value a message repeats, or else whose key it does. The longest one is the least likely by chance. */
function settingNamed(words: string, sources: SourceMap, file: string): Place | undefined {
  const settings = sources
    .textOf(file)
    .split("\n")
    .map((row, index) => ({ line: index + 1, parts: /^\s*([\w.-]+)\s*=\s*"?(.*?)"?\s*$/.exec(row) }));
  const isSaid = (text = "") =>
    text.length > 2 && new RegExp(`(?<![\\w/.-])${escapeRegExp(text)}(?![\\w/-])`).test(words);
  // The distribution's name is in many messages, and so are the usual keys, as plain words.
  const byValue = settings.filter(({ parts }) => parts?.[1] !== "name" && isSaid(parts?.[2]));
  const byKey = settings.filter(({ parts }) => parts?.[1]?.includes("_") && isSaid(parts[1]));
  const [best] = [...byValue.sort((a, b) => (b.parts?.[2]?.length ?? 0) - (a.parts?.[2]?.length ?? 0)), ...byKey];
  return best && { file, line: best.line };
}

/** The line of a configure script or INI file that a tool's error is about, found by its number or a quoted value. */
export function lineNamed(message: string, sources: SourceMap, script: string): Place | undefined {
  const words = message.replace(PERL_PLACE, "");
  const isIni = !/\.PL$/.test(script);
  const number = isIni && /\b(?:at|on) line (\d+)\b|\bline (\d+):/i.exec(words)?.slice(1).find(Boolean);
  if (number) return { file: script, line: Number(number) };
  const quoted = [...words.matchAll(/(?<!\w)['"`(]([^\s'"`()]{2,100})['"`)]/g)].map(([, value = ""]) => value);
  const named =
    words.match(/[\w.-]*\w(?:(?:\/|::)[\w.-]*\w)+|(?<=\b(?:property|license|key|option|plugin) )[\w-]+/gi) ?? [];
  const sections = [...words.matchAll(/\[(\S+?)\]/g)].map(([section]) => section);
  const modules = named.flatMap((name) => /^lib\/(.*\.pm)$/.exec(name)?.[1] ?? []).map(moduleOfFile);
  const short = named.flatMap((name) => /^(?:Dist::Zilla::Plugin\w*|Software::License)::(.*)/.exec(name)?.[1] ?? []);
  for (const value of [...quoted, ...named, ...modules, ...short, ...sections]) {
    const place = sources.findText(new RegExp(`(?<![\\w/:])${escapeRegExp(value)}(?![\\w/:])`), [script]);
    if (place && !/^(ExtUtils::MakeMaker|Module::Build)$/.test(value)) return place;
  }
  return isIni ? settingNamed(words, sources, script) : undefined;
}
