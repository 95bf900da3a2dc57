// Adds to a failed assertion what its second run showed: its frame, and the exception behind it.

import type { Finding, Place } from "../findings/finding.ts";
import { finding, placeText } from "../findings/finding.ts";
import { withKnownCause } from "./known-causes.ts";
import type { Look, Thrown } from "./look.ts";
import { backtrace, describeThrown, isSameLine, isTestCode, libraryFrame, originOf, wordsThrown } from "./look.ts";
import { isPerlError, isPerlWarning } from "./perl-errors.ts";
import { withCause } from "./printed-causes.ts";

type Failed = Look["failures"][number];

/** How many frames an exception unwound. A `try` block has no frame of its own, so then all frames are counted. */
const framesLeft = ({ stack }: Thrown) => stack.findIndex(({ sub }) => sub === "(eval)") + 1 || stack.length;

/** The frame that holds the `eval` which caught an exception. */
const catcherOf = (thrown: Thrown) => thrown.stack[framesLeft(thrown)];

const isCaughtByOurModule = (thrown: Thrown) => {
  const place = catcherOf(thrown)?.place;
  return place !== undefined && !isTestCode(place);
};

const MOST_CHAINED = 3;

/** Whether it was thrown after the previous assertion, or was caught by a framework in a chain such as `get_ok(…)->status_is(…)`. */
function isJustBefore(thrown: Thrown, { after, stack }: Failed): boolean {
  if (thrown.after === after) return true;
  const catcher = catcherOf(thrown);
  const isByFramework = catcher !== undefined && !catcher.place && !/\bTest2?\b|Try.Tiny/.test(catcher.file);
  const [here, there] = [stack, thrown.stack].map((frames) => frames.find(({ file }) => file.endsWith(".t")));
  return isByFramework && after > thrown.after && after - thrown.after <= MOST_CHAINED && isSameLine(here, there);
}

/** The last exception just before an assertion that passed through our code. An attempt to load an optional module does not count. */
function lastCaught(failed: Failed, look: Look): Thrown | undefined {
  return look.thrown.findLast((thrown) => {
    if (!isJustBefore(thrown, failed) || thrown.caught === undefined) return false;
    const origin = originOf(thrown, look.thrown);
    const unwound = origin.stack.slice(0, framesLeft(origin));
    const isProbe = /^Can't locate \S+ in @INC/.test(origin.text) && isCaughtByOurModule(thrown);
    const isOurs = origin === thrown ? unwound.some(({ place }) => place) : origin.stack.some(({ place }) => place);
    return isOurs && !isProbe;
  });
}

/** Whether `text` has an exception's opening words, or names its class. */
function quotes(text: string, thrown: Thrown, look: Look): boolean {
  const words = wordsThrown(thrown, look).split(/\n| at \S+ line \d/, 1)[0] ?? "";
  return (
    (words.length > 2 && text.includes(words.slice(0, 60))) || (thrown.type !== "" && text.includes(`${thrown.type}=`))
  );
}

/** Matches `expected: undef`, `expected: ''` and Test2's cell for undef: the test wanted no exception. */
const WANTS_NONE = /^\s*expected: (undef|''|'?0'?)$|\| *(<UNDEF>|FALSE(\(\))?)? *\|( *\d+ *\|)?$/m;
const COMPARES = /^[ \t]*(expect|doesn't match|found:)|\| *(CHECK|GOT)/im;
/** Matches `throws_ok`, `like $@`, `isa_ok($@` and `$@ =~`. */
const ASKS_FOR_ONE = /\b(throws_ok|dies_ok)\b|\b(like|isa_ok)[\s(]+(\$@|exception\b|dies\b)|\$@\s*=~/;

/** Whether the test asked for an exception, and only found fault with its words or its class. */
function isExpected(item: Finding, thrown: Thrown, look: Look): boolean {
  if (isPerlError(thrown.text) || isPerlWarning(thrown.text) || isCaughtByOurModule(thrown)) return false;
  const row = look.sources.textOf(item.file ?? "").split("\n")[(item.line ?? 0) - 1] ?? "";
  if (ASKS_FOR_ONE.test(row)) return true;
  return quotes(item.message, thrown, look) && COMPARES.test(item.message) && !WANTS_NONE.test(item.message);
}

/** One of Perl's own errors is a slip, unless its `eval` only asks what kind of value something is. */
const isSlip = (thrown: Thrown) =>
  isPerlError(thrown.text) && (framesLeft(thrown) > 1 || !/^(Can't (call|use)|Not an? )/.test(thrown.text));

/** Whether it went on to end the test file, as it does from a subtest. */
function endsTest(thrown: Thrown, { thrown: all }: Look): boolean {
  const fatal = all.findLast(({ caught }) => caught === false);
  return fatal !== undefined && (fatal === thrown || originOf(fatal, all) === originOf(thrown, all));
}

/** A failed assertion with the exception that came just before it. `output` is what the test printed around it. */
function withException(item: Finding, thrown: Thrown, output: string, look: Look): Finding[] {
  const { place, message } = describeThrown(thrown, look);
  const isQuoted = quotes(item.message, thrown, look);
  const isFatal = endsTest(thrown, look);
  const fate = thrown.endedChild ? "ended a child process" : isFatal ? "was thrown" : "was thrown and caught";
  const told = isQuoted ? item : { ...item, message: `${item.message}\nBefore it, this ${fate}:\n${message}` };
  if (!place) return [told];
  // The finding about how the file ended has the exception's line.
  if (isFatal) return [{ ...told, cause: place }];
  const wasExpected = isExpected(item, thrown, look);
  const below = libraryFrame(thrown, place, look);
  if (placeText(place) === placeText(item) || (isTestCode(place) && (wasExpected || !isQuoted)))
    return [told, ...below];

  if (isQuoted && !wasExpected && !COMPARES.test(item.message) && !catcherOf(thrown)?.place) {
    // The assertion is only a test library's way to report the exception.
    const [name = ""] = item.message.split("\n");
    const code = isTestCode(place) ? "test-failed" : "perl-error";
    return [withKnownCause(finding(code, `${message}\n${name}`, place), look.sources), ...below];
  }
  const isShown = isQuoted || quotes(output, thrown, look) || !isCaughtByOurModule(thrown);
  const isCause = !wasExpected && (isShown || isSlip(thrown));
  const cause = finding("perl-error", message, { ...place, level: isCause ? "error" : "notice" });
  const [folded = told, ...causes] = withCause(told, cause);
  return [isCause ? folded : told, ...causes, ...below];
}

/** Pairs the first run's failed assertions, in order, with those of the second. */
export class AssertionMatcher {
  private readonly unused: Failed[];

  constructor(private readonly look: Look) {
    this.unused = [...look.failures];
  }

  /**
   * The assertion's finding, with one more where the cause is another line, and the warnings given just before it.
   * `notes` is what it printed on STDOUT, and `printed` the test's last lines before it.
   */
  explain(assertion: Finding, notes: string, printed: string): { findings: Finding[]; warned?: string[] } {
    const failed = this.take(assertion);
    if (!failed) return { findings: [assertion] };
    const item = withFrame(assertion, failed);
    const thrown = lastCaught(failed, this.look);
    return {
      findings: thrown ? withException(item, thrown, `${notes}\n${printed}`, this.look) : [item],
      warned: this.look.warnings?.flatMap(({ after, text }) => (after === failed.after ? text.split("\n", 1) : [])),
    };
  }

  private take(assertion: Finding): Failed | undefined {
    const { look, unused } = this;
    const isAt = ({ stack }: Failed) => stack.some(({ place }) => place && placeText(place) === placeText(assertion));
    const isNamed = ({ name }: Failed) => name !== "" && assertion.message.includes(name);
    const isBehind = (failed: Failed) => {
      const thrown = lastCaught(failed, look);
      return thrown !== undefined && quotes(assertion.message, thrown, look);
    };
    const isBoth = (failed: Failed) => isAt(failed) && isNamed(failed);
    // A framework may report an exception in an event of its own, which has neither the name nor the place.
    for (const test of [(failed: Failed) => isBoth(failed) && isBehind(failed), isBehind, isBoth, isAt, isNamed]) {
      const index = unused.findIndex(test);
      if (index >= 0) return unused.splice(index, 1)[0];
    }
    return undefined;
  }
}

/** Adds the callers of an assertion in a helper. An assertion with no line gets the line of its stack frame. */
function withFrame(assertion: Finding, { stack, subtests }: Failed): Finding {
  const own = stack.filter(({ place }) => place);
  const place: Place = assertion.line ? assertion : (own[0]?.place ?? assertion);
  const from = own.findIndex((frame) => frame.place && placeText(frame.place) === placeText(place));
  const isInHelper = from >= 0 && /^(?!.*::__ANON__)\w/.test(own[from]?.sub ?? "") && own.length > from + 1;
  const unnamed = subtests.some((name) => !assertion.message.includes(name));
  const rows = [
    ...(unnamed ? [`In subtest ${subtests.join(" › ")}`] : []),
    ...(isInHelper ? backtrace(own.slice(from)) : []),
  ];
  return { ...assertion, file: place.file, line: place.line, message: [assertion.message, ...rows].join("\n") };
}
