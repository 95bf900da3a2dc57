// Puts the edits in the order in which to try them. The order only saves time: a rerun decides what is to blame.

import path from "node:path";
import type { Place } from "../../findings/finding.ts";
import { type DiffEdit, type FileVersions, splitLines } from "../../project/change/edits.ts";

/** What is known of a failure. */
export interface Clues {
  /** The findings' messages, and the code just before each failed assertion. */
  near: string;
  /** The whole test file, and its name. */
  test: string;
  places: Place[];
}

const CODE = /\.(pm|pl|PL|xs|c|cc|cpp|h|inc|t)$|^(bin|scripts?)\//;
const PROSE =
  /^\.|\.(pod|md|ya?ml)$|(^|\/)(Change(s|Log)|README|LICEN[CS]E|MANIFEST|META|TODO)[\w.]*$|^(xt|eg|examples?)\//i;
const SUB = /^\s*sub\s+(\w+)|^(\w+)\s*\(/;

const wordsOf = (text: string) => new Set(text.toLowerCase().match(/[a-z][a-z\d]{2,}/g));

/** What the file's lines are part of: for each, the name of its sub, or undefined in POD. */
function outline(lines: string[]): (string | undefined)[] {
  let [sub, isPod] = ["", false];
  return lines.map((line) => {
    const wasPod = isPod || /^=[a-z]/.test(line);
    isPod = wasPod && !line.startsWith("=cut");
    const [, perl, xs] = (!wasPod && SUB.exec(line)) || [];
    sub = perl ?? xs ?? sub;
    return wasPod ? undefined : sub;
  });
}

const outlines = new WeakMap<FileVersions, (string | undefined)[]>();

function outlineOf({ file, versions }: DiffEdit): (string | undefined)[] {
  const subs = outlines.get(versions) ?? outline(CODE.test(file) ? splitLines(versions.now?.content ?? "") : []);
  outlines.set(versions, subs);
  return subs;
}

const codeIn = ({ added, removed }: DiffEdit) =>
  [...added, ...removed].filter((line) => !/^\s*(#(?!\s*(define|if|include))|$)/.test(line));

/** Whether it seems to touch only a document, POD, comments or white space. */
export function isProse(edit: DiffEdit): boolean {
  const { kind, file, start, added, removed } = edit;
  const subs = outlineOf(edit).slice(start, start + added.length + 1);
  const isPod = subs.length > 0 && subs.every((sub) => sub === undefined);
  const squeezed = (lines: string[]) => lines.join("").replace(/\s+/g, "");
  const isIdle = isPod || codeIn(edit).length === 0 || squeezed(added) === squeezed(removed);
  return PROSE.test(file) || (kind === "lines" && CODE.test(file) && isIdle);
}

/** The likeliest first: edits to code that share rare words with the failure, or lie where it points. */
export function rank(edits: DiffEdit[], { near, test, places }: Clues): DiffEdit[] {
  const described = edits.map((edit) => {
    const sub = (edit.kind === "lines" && outlineOf(edit)[edit.start]) || "";
    return { edit, sub, words: wordsOf(`${sub} ${codeIn(edit).slice(0, 200).join("")}`) };
  });
  const uses = new Map<string, number>();
  for (const { words } of described) for (const word of words) uses.set(word, (uses.get(word) ?? 0) + 1);
  const [nearWords, testWords] = [wordsOf(near), wordsOf(test)];

  function score({ edit, sub, words }: (typeof described)[number]): number {
    const { file, start, added, removed } = edit;
    if (isProse(edit)) return test.includes(path.posix.basename(file)) ? -50 : -100;
    const weight = (word: string) => (nearWords.has(word) ? 3 : Number(testWords.has(word))) / (uses.get(word) ?? 1);
    const shared = [...words].reduce((sum, word) => sum + weight(word), 0) / Math.sqrt(words.size + 4);
    const distances = places.flatMap(({ file: at, line = Infinity }) =>
      at === file ? Math.max(0, start + 1 - line, line - start - added.length) : [],
    );
    const name = file.replace(/^lib\/|\.\w+$/g, "").replaceAll("/", "::");
    const isNamed = new RegExp(`\\b${name.replace(/[^\w:]/g, ".")}(?![\\w:])`).test(test);
    const isCalled = (text: string) => sub !== "" && new RegExp(`\\b${sub}\\b`).test(text);
    return (
      shared +
      (distances.length ? 2 + 8 / (1 + Math.min(...distances) / 5) : 0) +
      (isNamed ? 2 : 0) +
      (isCalled(near) ? 3 : Number(isCalled(test))) +
      (CODE.test(file) ? 1 : 0) -
      (file.startsWith("../") ? 10 : 0) -
      (/\bVERSION\b/.test(added.join("")) && removed.length === 1 ? 5 : 0)
    );
  }
  return described
    .map((each) => ({ edit: each.edit, score: score(each) }))
    .sort((a, b) => b.score - a.score)
    .map(({ edit }) => edit);
}
