// Words what the search of a change has found.

import { type Finding, finding, type Place, placeText } from "../../findings/finding.ts";
import { type DiffEdit, splitLines } from "../../project/change/edits.ts";
import { count, decode, listSome, shorten } from "../../system/text.ts";
import type { Culprits } from "./search.ts";

const MOST_LINES = 12;

/** The first changed line that has code on it. For a deletion, the line that now stands there. */
export function placeOfEdit({ kind, file, start, added, versions }: DiffEdit): Place {
  if (kind !== "lines") return { file };
  const index = added.findIndex((line) => !/^\s*(#|$)/.test(line));
  const length = splitLines(versions.now?.content ?? "").length;
  return { file, line: Math.min(start + Math.max(0, index) + 1, length) || undefined };
}

const placesText = (edits: DiffEdit[], most?: number) =>
  listSome([...new Set(edits.map(placeOfEdit).map(placeText))], most);

function quote(sign: string, lines: string[]): string[] {
  const shown = lines.slice(0, MOST_LINES).map((line) => decode(Buffer.from(line, "latin1")).replace(/\r?\n$/, ""));
  const rest = lines.length - shown.length;
  return [
    ...shown.map((line) => `${sign} ${shorten(line, 200)}`),
    ...(rest ? [`${sign} (${count(rest, "more line")})`] : []),
  ];
}

function whatItDid({ kind, added, removed, versions: { before, now } }: DiffEdit): string[] {
  const lines = [...quote("-", removed), ...quote("+", added)];
  const ofLines = !added.length ? "It deleted:" : removed.length ? "It changed:" : "It added:";
  return {
    lines: [ofLines, ...lines],
    added: ["It added this file."],
    deleted: [`It deleted this file${lines.length ? ":" : "."}`, ...lines],
    renamed: [`It renamed this file from ${before?.file}.`],
    replaced: ["It changed this file, which cannot be shown as text."],
    mode: [
      `It made this file ${now?.type === "file" ? "a plain file" : now?.type === "link" ? "a link" : "executable"}. It was ${before?.type === "file" ? "a plain file" : before?.type === "link" ? "a link" : "executable"}.`,
    ],
    "line ends": [`It changed this file's line ends to ${now?.content.includes("\r") ? "CRLF" : "LF"}.`],
  }[kind];
}

/** One finding for each edit that is at fault. With no `tests`, it is the build that fails. */
export function culpritFindings({ edits, faulty, partners }: Culprits<DiffEdit>, tests: string[]): Finding[] {
  const subject = listSome(tests, 10) || "the build";
  const passes = tests.length > 1 ? "They pass" : "It passes";
  return faulty.map((edit) => {
    const others = edits.filter((other) => other !== edit);
    const together = others.length ? ` together with ${placesText(others)}` : "";
    const lines = [
      `This edit breaks ${subject}. ${passes} when the edit is reverted${together}.`,
      ...whatItDid(edit),
      ...(partners.length
        ? [`The failure also needs the change at ${placesText(partners)}, so the fault may be there.`]
        : []),
    ];
    return { ...finding("broken-by-change", lines.join("\n"), placeOfEdit(edit)), changed: true, breaks: tests };
  });
}

/** For edits of which no single one is shown to be at fault. It is not put on any of them. */
export function amongFinding(edits: DiffEdit[], subject: string, place: Place = {}): Finding {
  const message = `The change breaks ${subject}, but the search did not narrow it down to one edit. Look at ${placesText(edits, 12)}.`;
  return finding("broken-by-change", message, { ...place, level: "notice", hint: "" });
}

export function failedBeforeFinding(subjects: string[], base: string, isAlike: boolean, place?: Place): Finding {
  const how = isAlike ? "" : ", though in another way";
  const others = subjects.length > 1 ? ` So do ${listSome(subjects.slice(1))}.` : "";
  const message = `${subjects[0]} also fails without this change, at ${base.slice(0, 7)}${how}.${others}`;
  return finding("failed-before-change", message, place);
}

export function newTestFinding(test: string, isNew: boolean, place?: Place): Finding {
  const subject = isNew ? `${test} is new, and` : `This change edits ${test}, and the edited test`;
  return finding(
    "new-test-fails",
    `${subject} fails either way: with the change's other edits, and without them.`,
    place,
  );
}

export function flakyFinding(test: string, place?: Place): Finding {
  const message = `${test} both passed and failed when it was run again with the same files. It is flaky, or another test affects it, so no edit is blamed.`;
  return finding("unsteady-test", message, { ...place, level: "notice" });
}
