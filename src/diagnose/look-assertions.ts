// Adds to a failed assertion what its second run showed: its frame, and the exception behind it.

import type { Finding, Place } from "../findings/finding.ts";
import { finding, placeText } from "../findings/finding.ts";
import { withKnownCause } from "./known-causes.ts";
import type { Look, Thrown } from "./look.ts";
import { backtrace, describeThrown, isSameLine, isTestCode, originOf, wordsThrown } from "./look.ts";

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

/** Pairs the first run's failed assertions, in order, with those of the second. */
export class AssertionMatcher {
  private readonly unused: Failed[];

  constructor(private readonly look: Look) {
    this.unused = [...look.failures];
  }

  /** The assertion's finding, and one more where the cause is another line. `notes` is what it printed on STDOUT. */
  explain(assertion: Finding, notes: string): Finding[] {
    const { look } = this;
    const failed = this.take(assertion);
    if (!failed) return [assertion];
    const item = withFrame(assertion, failed);
    const thrown = lastCaught(failed, look);
    if (!thrown) return [item];

    const { place, message } = describeThrown(thrown, look);
    const isQuoted = quotes(item.message, thrown, look);
    const isCause = isQuoted || quotes(notes, thrown, look) || !isCaughtByOurModule(thrown);
    const told = isQuoted
      ? item
      : { ...item, message: `${item.message}\nBefore it, this was thrown and caught:\n${message}` };
    if (!place || placeText(place) === placeText(item) || (isTestCode(place) && !isQuoted)) return [told];

    const expectsIt = /^[ \t]*(expect|doesn't match|found:)|\| *(CHECK|GOT)/im.test(item.message);
    if (isQuoted && !expectsIt && !catcherOf(thrown)?.place) {
      // The assertion is only a test library's way to report the exception.
      const [name = ""] = item.message.split("\n");
      const code = isTestCode(place) ? "test-failed" : "perl-error";
      return [withKnownCause(finding(code, `${message}\n${name}`, place), look.sources)];
    }
    const level = isCause ? "error" : "notice";
    return [
      isCause ? { ...told, cause: place } : told,
      finding("perl-error", `${message}\nThen the assertion at ${placeText(item)} failed.`, { ...place, level }),
    ];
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
