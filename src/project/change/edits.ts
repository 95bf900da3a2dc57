// Splits the difference between two versions of a file into edits, and reverts any choice of them. It reads no file.

import { diffArrays } from "diff";
import { LIMITS } from "../../system/limits.ts";

export interface FileVersion {
  /** From the distribution's root. It starts with `../` for another part of the repository. */
  file: string;
  /** One character for each byte, so that every encoding comes back as it was. A link's content is its target. */
  content: string;
  type: "file" | "executable" | "link";
}

/** A new file has no `before`, and a deleted one no `now`. */
export interface FileVersions {
  before?: FileVersion;
  now?: FileVersion;
}

/** The smallest thing that is reverted. All kinds but "lines" are about the whole file. */
export interface DiffEdit {
  kind: "lines" | "added" | "deleted" | "renamed" | "replaced" | "mode" | "line ends";
  /** Its present name, if it has one. */
  file: string;
  versions: FileVersions;
  /** How many lines of the present file come before it. */
  start: number;
  /** Lines, each with its line end. */
  added: string[];
  removed: string[];
}

export const splitLines = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

const isText = ({ content, type }: FileVersion) =>
  type !== "link" && content.length <= LIMITS.sourceFileBytes && !content.slice(0, 8000).includes("\0");

const hasCrlf = (text: string) => text.includes("\r\n") && !/(?<!\r)\n/.test(text);
const withEndsOf = (model: string, text: string) => text.replace(/\r?\n/g, hasCrlf(model) ? "\r\n" : "\n");

type Hunk = Pick<DiffEdit, "start" | "added" | "removed">;

/** The runs of lines that differ. With `isAlike`, each pair of lines that it accepts is a hunk of its own. */
export function hunksBetween(before: string[], now: string[], isAlike?: (a: string, b: string) => boolean): Hunk[] {
  const parts = diffArrays(before, now, { timeout: 2000, comparator: isAlike });
  if (!parts) return [{ start: 0, added: now, removed: before }];
  const hunks: Hunk[] = [];
  let [inBefore, inNow] = [0, 0];
  let open: Hunk | undefined;
  for (const { added, removed, count } of parts) {
    const [old, present] = [before.slice(inBefore, inBefore + count), now.slice(inNow, inNow + count)];
    if (added || removed) {
      if (!open) hunks.push({ start: inNow, added: [], removed: [] });
      open = hunks.at(-1) as Hunk;
      Object.assign(open, added ? { added: open.added.concat(present) } : { removed: open.removed.concat(old) });
    } else {
      open = undefined;
      for (const [index, line] of present.entries())
        if (line !== old[index]) hunks.push({ start: inNow + index, added: [line], removed: [old[index] ?? ""] });
    }
    if (!added) inBefore += count;
    if (!removed) inNow += count;
  }
  return hunks;
}

export function editsOf(versions: FileVersions): DiffEdit[] {
  const { before, now } = versions;
  const file = (now ?? before)?.file ?? "";
  const whole = (kind: DiffEdit["kind"]): DiffEdit => ({ kind, file, versions, start: 0, added: [], removed: [] });
  const linesOf = (version?: FileVersion) => (version && isText(version) ? splitLines(version.content) : []);
  if (!before || !now) return [{ ...whole(now ? "added" : "deleted"), added: linesOf(now), removed: linesOf(before) }];

  const edits = before.file === now.file ? [] : [whole("renamed")];
  const isSame = before.content === now.content;
  if (!isSame && !(isText(before) && isText(now))) return [...edits, whole("replaced")];
  if (before.type !== now.type) edits.push(whole("mode"));
  if (isSame) return edits;
  // New line ends on every line would hide what else has changed.
  const isConverted = [before, now].some(
    (a, index) => hasCrlf(a.content) && !(index ? before : now).content.includes("\r"),
  );
  const old = isConverted ? withEndsOf(now.content, before.content) : before.content;
  if (old !== before.content) edits.push(whole("line ends"));
  return [...edits, ...hunksBetween(splitLines(old), linesOf(now)).map((hunk) => ({ ...whole("lines"), ...hunk }))];
}

/** Whether most of the words and signs of each line are in the other. */
function isRewriteOf(a: string, b: string): boolean {
  const [left = [], right = []] = [a, b].map((line): string[] => line.match(/\w+|\S/g) ?? []);
  return left.filter((word) => right.includes(word)).length >= 0.6 * Math.max(left.length, right.length);
}

/** Neighbouring lines may have been edited for different reasons. These smaller edits add up to `edit`. */
export function partsOf(edit: DiffEdit): DiffEdit[] {
  const { kind, start, added, removed } = edit;
  if (kind !== "lines" || added.length + removed.length > 200) return [edit];
  const hunks = hunksBetween(removed, added, added.length === removed.length ? () => true : isRewriteOf);
  return hunks.length > 1 ? hunks.map((hunk) => ({ ...edit, ...hunk, start: start + hunk.start })) : [edit];
}

/** `lines` with each hunk's added lines replaced by its removed ones. */
export function withoutHunks(lines: string[], hunks: Hunk[]): string {
  const lastFirst = hunks.toSorted((a, b) => b.start - a.start || b.added.length - a.added.length);
  return lastFirst
    .reduce((rest, { start, added, removed }) => rest.toSpliced(start, added.length, removed.join("")), lines)
    .join("");
}

/** The file as it is without `edits`, which are some of its own. Undefined if it then does not exist. */
export function reverted({ before, now }: FileVersions, edits: DiffEdit[]): FileVersion | undefined {
  if (!before || !now) return before;
  const has = (kind: DiffEdit["kind"]) => edits.some((edit) => edit.kind === kind);
  const file = has("renamed") ? before.file : now.file;
  if (has("replaced")) return { ...before, file };
  const hunks = edits.filter(({ kind }) => kind === "lines");
  const text = withoutHunks(splitLines(now.content), hunks);
  return {
    file,
    content: has("line ends") ? withEndsOf(before.content, text) : text,
    type: (has("mode") ? before : now).type,
  };
}

/** Whether the change has added or rewritten this line. With no line, whether it has touched the file at all. */
export const isInChange = (edits: DiffEdit[], file: string | undefined, line?: number): boolean =>
  edits.some((edit) => edit.file === file && (!line || (line > edit.start && line <= edit.start + edit.added.length)));
