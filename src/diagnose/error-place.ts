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

/** The line of a configure script or INI file that a tool's error is about, found by its number or a quoted value. */
export function lineNamed(message: string, sources: SourceMap, script: string): Place | undefined {
  const number = /\.PL$/.test(script)
    ? undefined
    : /\b(?:at|on) line (\d+)\b|\bline (\d+):/i.exec(message)?.slice(1).find(Boolean);
  if (number) return { file: script, line: Number(number) };
  const words = message.replace(/ at \S+ line \d+.*|^\s.* called at .*/gm, "");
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
  return undefined;
}
