// Puts a test's die, exit, crash or hang where its second run showed it.

import type { Finding, Place } from "../findings/finding.ts";
import { finding } from "../findings/finding.ts";
import { count } from "../system/text.ts";
import { withKnownCause } from "./known-causes.ts";
import type { Look, Thrown } from "./look.ts";
import { backtrace, blamedFrame, describeThrown, isTestCode, libraryFrame } from "./look.ts";
import { endOfOutput } from "./own-output.ts";
import { isCompileError } from "./perl-errors.ts";
import type { SourceMap } from "./source-map.ts";
import type { TestFile } from "./test-file.ts";

/** The signal by which we ask a hung test where it is. No test has a use for it. */
export const HANG_SIGNAL = "XCPU";

export function hangFinding(test: TestFile, limit: number, sources: SourceMap, look?: Look): Finding {
  const stack = look?.stop?.detail === HANG_SIGNAL ? look.stop.stack : [];
  const place = blamedFrame(stack)?.place;
  const evidence = place
    ? ["When it was run again and stopped, it was here:", ...backtrace(stack)]
    : endOfOutput(test, sources);
  const again = look?.passed ? ["It passed when run again by itself, so it is flaky, or waits for another test."] : [];
  const message = [`${test.name} was still running at the time limit of ${limit} s.`, ...evidence, ...again].join("\n");
  return finding("timeout", message, place ?? sources.locate(test.name));
}

/** Whether the first run died with the same message. Only the text before the first path or number is compared. */
function wasPrinted({ text }: Thrown, test: TestFile): boolean {
  const [words = ""] = text.trimStart().split(/[\d\n/\\]|[^ -~]/, 1);
  const printed = test.stderr().slice(-500);
  return printed.every((line) => /^\s*(#|$)/.test(line)) || printed.some((line) => line.includes(words));
}

/** No hook sees `POSIX::_exit`, or an END block that sets the status. If only one line has such code, it is blamed. */
function unseenExit({ name }: TestFile, sources: SourceMap): Place | undefined {
  const pattern = /\b_exit\s*[( ]\s*[\d$]|(?<!local )\$\?\s*(\|\|?)?=\s*[1-9$]/;
  const places = [name, ...sources.filesLike(/\.pm$/)].flatMap((file) => sources.findText(pattern, [file]) ?? []);
  return places.length === 1 ? places[0] : undefined;
}

/** Improves `ending`, the first run's finding about how the file ended, with what the second run showed. */
export function endingSeen(ending: Finding, test: TestFile, look: Look): Finding[] {
  const seen = improvedEnding(ending, test, look);
  const fatal = look.thrown.findLast(({ caught }) => !caught);
  const isThrown = fatal && seen !== ending && seen.code === "test-died" && !look.stop;
  return [seen, ...(isThrown ? libraryFrame(fatal, seen, look) : [])];
}

function improvedEnding(ending: Finding, test: TestFile, look: Look): Finding {
  const { stop, thrown } = look;
  if (ending.code === "test-bailout" || (ending.code === "test-signal") !== (stop?.kind === "signal")) {
    const place = ending.code === "test-bailout" && !ending.line && blamedFrame(stop?.stack ?? [])?.place;
    return place ? { ...ending, ...place } : ending;
  }
  const place = stop && blamedFrame(stop.stack)?.place;
  if (stop?.kind === "signal") {
    const [first = "", ...rest] = ending.message.split("\n");
    return place ? { ...ending, ...place, message: [first, ...backtrace(stop.stack), ...rest].join("\n") } : ending;
  }
  if (stop) {
    // An `exit` that closes a test script is no reason for a wrong count.
    const isAtTop = stop.stack.length === 1 && test.planned !== undefined && ending.code === "test-plan";
    if (!place || (isAtTop && stop.detail === "0")) return ending;
    const summary = `exit(${stop.detail}) ended ${test.name} after ${count(test.counts.total, "assertion")}.`;
    const message = [summary, ...backtrace(stop.stack), ...endOfOutput(test, look.sources)].join("\n");
    return finding("test-exit", message, { ...place, hint: "A test file must run to its end, and exit with 0." });
  }
  if (ending.line && isCompileError(ending.message)) return ending;
  const fatal = thrown.findLast(({ caught }) => !caught);
  // What is thrown and caught at compile time looks the same as what is fatal.
  const isFatal = fatal && (fatal.caught === false || (ending.code === "test-died" && fatal === thrown.at(-1)));
  if (!fatal || !isFatal) return ending.line || !test.wait ? ending : { ...ending, ...unseenExit(test, look.sources) };
  if (!wasPrinted(fatal, test)) return ending;
  const seen = describeThrown(fatal, look);
  if (!seen.place) return ending.line ? ending : { ...ending, message: seen.message };
  return withKnownCause(finding("test-died", seen.message, seen.place), look.sources);
}

/** Improves `failure`, the first run's finding about a module that `use_ok` could not load. */
export function loadSeen(failure: Finding, look: Look): Finding {
  const thrown = look.thrown.find((each) => {
    const [words = ""] = (each.type ? `${each.type}=` : look.sources.plain(each.text)).split("\n");
    return (
      words.length > 2 && failure.message.includes(words) && each.stack.some(({ place }) => place && !isTestCode(place))
    );
  });
  if (!thrown || failure.code !== "perl-error" || isCompileError(failure.message)) return failure;
  const { place, message } = describeThrown(thrown, look);
  return place ? { ...failure, ...place, message } : failure;
}
