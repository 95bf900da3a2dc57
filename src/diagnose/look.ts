// What a second run of a failed test showed, and the frame of a stack that is to blame.

import { type Finding, finding, type Place, placeText } from "../findings/finding.ts";
import { isInTests } from "../project/folders.ts";
import { mentionsIn, withoutIncList } from "./perl-errors.ts";
import type { SourceMap } from "./source-map.ts";

export interface Frame {
  /** As Perl names it. */
  file: string;
  line: number;
  /** The sub that this line is in: "(eval)", "(require)", or "" at the top. */
  sub: string;
  /** The line is in the exception's own class, as that of `throw` is. */
  isOfException: boolean;
  /** Undefined outside the repository. */
  place?: Place;
  /** For code in a string, the line of the repository that compiled it. */
  generatedAt?: Place;
}

export interface Thrown {
  /** Perl cannot tell while it compiles. */
  caught?: boolean;
  /** It ended a forked child. The test goes on, so it counts as caught. */
  endedChild?: boolean;
  /** How many assertions had been made. */
  after: number;
  text: string;
  /** Of an object or a reference. */
  type: string;
  contents: string;
  /** The deepest frame first. */
  stack: Frame[];
}

export interface Look {
  /** For the copy that it ran in. */
  sources: SourceMap;
  folder: string;
  thrown: Thrown[];
  /** The last warnings that were printed, each with the number of assertions before it. */
  warnings?: { after: number; text: string }[];
  failures: { after: number; name: string; subtests: string[]; stack: Frame[] }[];
  /** The `exit`, with its status, or the signal, by its name, that ended it. */
  stop?: { kind: "exit" | "signal"; detail: string; stack: Frame[] };
  /** What it printed on STDERR, when told to be verbose. */
  stderr: string[];
  /** Set when it did not fail again. */
  passed?: "again" | "without coverage" | "without root" | "in another hash order";
  /** The variables that give a hash order in which it fails. */
  hashSeed?: string;
}

export const isTestCode = ({ file = "" }: Place): boolean => isInTests(file) || /\.t$|^test\.pl$/.test(file);

/** Matches `(eval 12)`, and Moose's `constructor Foo::new (defined at Foo.pm line 4)`. */
const GENERATED = /^\(eval \d+\)|\(defined at |^\(unknown\)/;
/** Matches `Foo::_croak` and `Foo::throw_error`: a sub that throws for its caller. */
const THROWS_FOR_CALLER = /::_*(throw|raise|croak|confess|die|fatal|error|fail|bail|panic|abort|assert)(_\w+)?$/i;

export const isSameLine = (a?: Frame, b?: Frame): boolean => a?.file === b?.file && a?.line === b?.line;

/** The first throw of an exception that was then thrown again, perhaps inside another message. */
export function originOf(last: Thrown, all: Thrown[]): Thrown {
  let origin = last;
  for (const earlier of all.slice(0, all.indexOf(last)).reverse()) {
    // A subtest reports its failure before it throws again, but within the same statement of the test.
    if (earlier.after < last.after - 1 && !isSameLine(earlier.stack.at(-1), last.stack.at(-1))) break;
    const [here, there] = [origin.stack[0], earlier.stack[0]];
    const words = earlier.text.trim();
    if (!words || isSameLine(here, there)) continue;
    // Generated code that rewords an exception is checking its caller's value.
    const isReworded = origin.text.includes(words) && !GENERATED.test(here?.file ?? "");
    if (origin.text.startsWith(words) || isReworded) origin = earlier;
  }
  return origin;
}

/** The deepest frame in the repository that is to blame. For a croak, that is the one which the message names. */
export function blamedFrame(stack: Frame[], text = ""): Frame | undefined {
  const own = stack.filter(({ place }) => place);
  const [first] = mentionsIn(text).filter(({ file }) => own.some((frame) => frame.file === file));
  const named = own.findIndex(({ file, line }) => file === first?.file && line === first.line);
  const candidates = own.slice(Math.max(0, named));
  return candidates.find(({ sub, isOfException }) => !isOfException && !THROWS_FOR_CALLER.test(sub)) ?? candidates[0];
}

/** Moo and its like compile an accessor in their own files, and name it after the class and the attribute. */
function declarationOf(sub: string, sources: SourceMap): Place | undefined {
  const [, module = "", name] = /^(.+)::(\w+)$/.exec(sub) ?? [];
  const file = name && sources.moduleFile(module);
  return file ? sources.findText(new RegExp(String.raw`\bhas\b[^=]*\b${name}\b`), [file]) : undefined;
}

/**
 * Where `blamed` is a line of a test, a notice for the line of the repository's own code below it. The message of a
 * croak, of an object or of generated code names the caller, but the fault is as often in the code that was called.
 */
export function libraryFrame(last: Thrown, blamed: Place, look: Look): Finding[] {
  if (!isTestCode(blamed)) return [];
  const { stack } = originOf(last, look.thrown);
  const end = stack.findIndex(({ place }) => place && placeText(place) === placeText(blamed));
  const below = stack.slice(0, end < 0 ? undefined : end);
  const written = blamedFrame(below.filter(({ place }) => place && !isTestCode(place)))?.place;
  const generated = below
    .flatMap(
      ({ file, sub, generatedAt }) => (GENERATED.test(file) && (generatedAt ?? declarationOf(sub, look.sources))) || [],
    )
    .find((place) => !isTestCode(place));
  const place = written ?? generated;
  const what = `It was thrown ${written ? "" : "by code that is generated "}at ${place?.file} line ${place?.line}`;
  const message = `${wordsThrown(last, look)}\n${what}, in a call from ${placeText(blamed)}.`;
  return place ? [finding("perl-error", message, { ...place, level: "notice" })] : [];
}

const MOST_FRAMES = 6;

/** The calls in the repository that led to the stack's deepest frame there, one a line. */
export function backtrace(stack: Frame[]): string[] {
  const rows = stack.flatMap(({ place, sub }, index) => {
    const name = sub === "(eval)" ? stack.slice(index).find((frame) => frame.sub !== "(eval)")?.sub : sub;
    const within = name && !/^\(|::(BEGIN|__ANON__)/.test(name) ? `in ${name}, ` : "";
    return place ? `  ${within}at ${place.file} line ${place.line}` : [];
  });
  const distinct = [...new Set(rows)].filter((row, index, all) => index === 0 || !all[index - 1]?.endsWith(row.trim()));
  return distinct.length <= MOST_FRAMES
    ? distinct
    : [...distinct.slice(0, MOST_FRAMES - 2), "  …", ...distinct.slice(-1)];
}

/** What follows an exception's own message: a backtrace of Carp or of a class, or Perl's note that a load failed. */
const TRAILER =
  /^\s.* called at .* line \d+|^(Compilation failed in require|BEGIN failed--|Trace begun at|\s+\.\.\.propagated)/;

/** An exception's message. For an object that has none, its class and contents. */
export function wordsThrown({ text, type, contents }: Thrown, { sources, folder }: Look): string {
  const object = /^(HASH|ARRAY|SCALAR|CODE|REF|GLOB)$/.test(type) ? "" : `the ${type} object `;
  if (type && /^([\w:]+=)?[A-Z]+\(0x[\da-f]+\)$|^$/.test(text))
    return sources.plain(`Died with ${object}${contents}`, folder);
  const rows = text.trimEnd().split("\n");
  const end = rows.findIndex((row, index) => index > 0 && TRAILER.test(row));
  const words = rows.slice(0, Math.min(12, end < 0 ? rows.length : end)).join("\n");
  const short = withoutIncList(words);
  return sources.plain(type ? `${short}\n(An object of ${type}.)` : short, folder);
}

/** The place to blame for an exception, and its message with a short backtrace. */
export function describeThrown(last: Thrown, look: Look): { place?: Place; message: string } {
  const { text, stack } = originOf(last, look.thrown);
  const frame = blamedFrame(stack, text);
  // Within one statement, or a file that does not compile, the message is more exact than the stack.
  const [mention] = frame && frame === stack[0] ? mentionsIn(text) : [];
  const exact = mention && mention.file === frame?.file && look.sources.locate(mention.file, mention.line, look.folder);
  const trace = backtrace(stack);
  const words = wordsThrown(last, look);
  const isSaid = trace.length === 1 && words.includes(`line ${frame?.place?.line}`);
  return { place: exact || frame?.place, message: [words, ...(isSaid ? [] : trace)].join("\n") };
}
