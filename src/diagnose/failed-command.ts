// Explains a configure, build or install command that failed.

import type { Code } from "../findings/codes.ts";
import type { Finding, Place } from "../findings/finding.ts";
import { finding } from "../findings/finding.ts";
import type { Outcome } from "../system/runner.ts";
import { lastWords } from "../system/text.ts";
import { cErrors } from "./c-errors.ts";
import { lineNamed, placeOf } from "./error-place.ts";
import { failedFetch } from "./failed-fetch.ts";
import { diagnoseTest } from "./failed-test.ts";
import { failedFilesIn } from "./harness-log.ts";
import { readInSource } from "./in-source.ts";
import { withKnownCause } from "./known-causes.ts";
import { anyOf } from "./patterns.ts";
import { fatalError } from "./perl-errors.ts";
import type { SourceMap } from "./source-map.ts";

const MAKE_NOISE = new RegExp(
  `^(${anyOf(String.raw`
    \w*make(\.exe)?(\[\d+\])?: (\*\*\*|Entering|Leaving|stopped)
    \*\*\* (\[.*\] )?Error code|Stop\.$
    NMAKE : fatal error U1077`)})`,
);

/** A configure script's progress messages. STDOUT is buffered, so they may come after the message of a `die`. */
const PROGRESS =
  /^(Checking (if|whether|for|prereq)|Looks good|Generating a |Writing (Makefile|MYMETA)|Creat(ed|ing new) )/;

const PERL = String.raw`"[^"]*perl[\d.]*(\.exe)?"|(\S*[\\/])?perl[\d.]*(\.exe)?`;
/** Matches `PERL_DL_NONLAZY=1 "/usr/bin/perl" -Iblib/lib`: how make echoes a command that starts Perl. */
const ECHOED = new RegExp(String.raw`^(PERL\w+=\S+ )*(${PERL}) +["'\w./-]`);

export function timeoutFinding(outcome: Outcome, place?: Place): Finding {
  const words = lastWords(outcome.lines().slice(0, -1), 5) || lastWords(outcome.lines());
  const message = `${outcome.title} was stopped at the time limit of ${outcome.limit} s.`;
  return finding("timeout", words ? `${message} It last printed:\n${words}` : message, place);
}

/** Why a configure, build or install command failed. If nothing more exact is found, it is `code` at `script`. */
export function diagnoseCommand(outcome: Outcome, sources: SourceMap, code: Code, script?: string): Finding[] {
  const home = script ? sources.locate(script) : undefined;
  if (outcome.timedOut) return [timeoutFinding(outcome, home)];
  const lines = outcome.lines();
  const compiled = code === "configure-failed" ? [] : cErrors(lines, sources);
  if (compiled.length) return compiled.map((item) => withKnownCause({ ...item, ...(item.file ? {} : home) }, sources));

  // An author's own build or dist action may run tests.
  const tested = failedFilesIn(lines).flatMap((test) => diagnoseTest(test, sources).causes);
  const opening = `In the tests that ${outcome.title} runs:`;
  if (tested.length) return tested.slice(0, 20).map((item) => ({ ...item, message: `${opening} ${item.message}` }));

  const tail = lastWords(lines, 30);
  const ofLastCommand = lines.slice(lines.findLastIndex((line) => ECHOED.test(line)) + 1);
  const error = fatalError(ofLastCommand.filter((line) => !MAKE_NOISE.test(line) && !PROGRESS.test(line)));
  const isOwn = error?.mentions.slice(0, 1).some(({ file, line }) => sources.locate(file, line));
  const named =
    error && !isOwn && home?.file && code === "configure-failed" && lineNamed(error.message, sources, home.file);
  const place = named || (error && placeOf(error, sources, home?.file));
  if (error && place) {
    const item = finding("perl-error", sources.plain(error.withContext), place);
    const unfetched = code === "configure-failed" && failedFetch(item, lines, sources, home?.file);
    return unfetched ? [unfetched] : readInSource(withKnownCause(item, sources, `${error.message}\n${tail}`), sources);
  }
  const isWhole = error && (error.mentions.length > 0 || code === "configure-failed");
  const message = `${outcome.title} ${outcome.ending}.\n${isWhole ? error.withContext : lastWords(lines)}`;
  return [withKnownCause(finding(code, sources.plain(message.trim()), home), sources, tail)];
}
