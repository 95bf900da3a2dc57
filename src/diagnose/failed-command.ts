// Explains a configure, build or install command that failed.

import type { Code } from "../findings/codes.ts";
import type { Finding, Place } from "../findings/finding.ts";
import { finding } from "../findings/finding.ts";
import type { Outcome } from "../system/runner.ts";
import { lastWords } from "../system/text.ts";
import { cErrors } from "./c-errors.ts";
import { withKnownCause } from "./known-causes.ts";
import { fatalError, type PerlError } from "./perl-errors.ts";
import type { SourceMap } from "./source-map.ts";

const MAKE_NOISE =
  /^(\w*make(\.exe)?(\[\d+\])?: (\*\*\*|Entering|Leaving|stopped)|\*\*\* (\[.*\] )?Error code|Stop\.$|NMAKE : fatal error U1077)/;

/** How make echoes a command that starts Perl. */
const ECHOED = /^(PERL\w+=\S+ )*("[^"]*perl[\d.]*(\.exe)?"|(\S*[\\/])?perl[\d.]*(\.exe)?) +["'\w./-]/;

/** The line of ours that is nearest to a Perl error, which may lie within a prerequisite. */
export function placeOf(error: PerlError, sources: SourceMap, program?: string, cwd?: string): Place | undefined {
  const [blamed] = error.mentions;
  const symbol = /undefined symbol: (?!Perl|PL_)(\w+)/.exec(error.message)?.[1];
  const inC = symbol ? sources.useInC(symbol) : undefined;
  if (inC) return inC;
  for (const { file, line } of error.mentions) {
    const place = sources.locate(file, line, cwd);
    if (!place) continue;
    // Perl names only the line that loaded our module, though it is that module that called the prerequisite.
    const loaded = file === blamed?.file ? undefined : sources.moduleLoadedAt(place);
    return loaded && blamed ? (sources.useOf(blamed.file, loaded) ?? { file: loaded }) : place;
  }
  return blamed ? sources.useOf(blamed.file, program) : sources.whereSaid(error.message, program);
}

/** A Perl error's words, with each of its places as the repository has it. */
export function wordsOf({ message, mentions }: PerlError, sources: SourceMap, cwd?: string): string {
  return mentions.slice(0, 20).reduce((text, { file, line }) => {
    const place = sources.locate(file, line, cwd);
    return place?.line ? text.replaceAll(`at ${file} line ${line}`, () => `at ${place.file} line ${place.line}`) : text;
  }, message);
}

export function timeoutFinding(outcome: Outcome, place?: Place): Finding {
  const words = lastWords(outcome.lines().slice(0, -1), 5) || lastWords(outcome.lines());
  const message = `${outcome.title} was stopped at the time limit of ${outcome.limit} s.`;
  return finding("timeout", words ? `${message} It last printed:\n${words}` : message, place);
}

/** Why a configure, build or install command failed. Never empty: `code` at `script` is the last resort. */
export function diagnoseCommand(outcome: Outcome, sources: SourceMap, code: Code, script?: string): Finding[] {
  const home = script ? sources.locate(script) : undefined;
  if (outcome.timedOut) return [timeoutFinding(outcome, home)];
  const lines = outcome.lines();
  const compiled = code === "configure-failed" ? [] : cErrors(lines, sources);
  if (compiled.length) return compiled.map((item) => withKnownCause({ ...item, ...(item.file ? {} : home) }, sources));

  const tail = lastWords(lines, 30);
  const ofLastCommand = lines.slice(lines.findLastIndex((line) => ECHOED.test(line)) + 1);
  const error = fatalError(ofLastCommand.filter((line) => !MAKE_NOISE.test(line)));
  const place = error && placeOf(error, sources, home?.file);
  if (error && place)
    return [
      withKnownCause(finding("perl-error", wordsOf(error, sources), place), sources, `${error.message}\n${tail}`),
    ];
  const message = `${outcome.title} ${outcome.ending}.\n${error?.mentions.length ? error.message : lastWords(lines)}`;
  return [withKnownCause(finding(code, message.trim(), home), sources, tail)];
}
