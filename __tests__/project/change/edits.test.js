import fc from "fast-check";
import { expect, test } from "vitest";
import { coverageOfChange } from "../../../src/project/change/change-coverage.ts";
import { editsOf, isInChange, partsOf, reverted } from "../../../src/project/change/edits.ts";

const version = (content, more) => ({ file: "a.pm", content, type: "file", ...more });
const between = (before, now) => editsOf({ before: version(before), now: version(now) });
const texts = fc
  .array(fc.constantFrom("a 1\n", "a 2\n", "b;\n", "}\n", "\n", "c\r\n", "\xe9\n", "end"), { maxLength: 12 })
  .map((lines) => lines.join(""));

test("to revert every edit, or every part of one, gives the old bytes, and to revert none gives the new", () => {
  fc.assert(
    fc.property(texts, texts, (before, now) => {
      const versions = { before: version(before), now: version(now) };
      const edits = editsOf(versions);
      const results = [edits, edits.flatMap(partsOf), []].map((some) => reverted(versions, some).content);
      expect(results).toEqual([before, before, now]);
    }),
    { numRuns: 2000 },
  );
});

test("new line ends are one edit, which hides no other", () => {
  const edits = between("a\nb\nc\n", "a\r\nB\r\nc\r\n");
  expect(edits.map(({ kind }) => kind)).toEqual(["line ends", "lines"]);
  expect([1, 2, 3].map((line) => isInChange(edits, "a.pm", line))).toEqual([false, true, false]);
  expect(edits.map((edit) => reverted(edit.versions, [edit]).content)).toEqual(["a\nB\nc\n", "a\r\nb\r\nc\r\n"]);
});

test("a rename, a mode and a binary file's content are edits of their own", () => {
  const kinds = (before, now) => editsOf({ before, now }).map(({ kind }) => kind);
  expect(kinds(version("a\n"), version("b\n", { file: "b.pm", type: "executable" }))).toEqual([
    "renamed",
    "mode",
    "lines",
  ]);
  expect(kinds(version("\0a"), version("\0b"))).toEqual(["replaced"]);
  expect([kinds(undefined, version("")), kinds(version(""), undefined)]).toEqual([["added"], ["deleted"]]);
});

test("a deletion changes its file, and none of its lines", () => {
  const edits = between("a\nb\nc\n", "a\nc\n");
  expect([undefined, 1, 2].map((line) => isInChange(edits, "a.pm", line))).toEqual([true, false, false]);
});

test("each run of new lines that no test ran gets one notice", () => {
  const edits = between("old\n", "old\n2\n3\n4\n5\n6\n7\n");
  const hits = [
    [1, 0],
    [2, 0],
    [4, 0],
    [5, 0],
    [5, 1],
    [7, 0],
  ];
  const measured = [{ file: "a.pm", statements: hits.map(([line, hits]) => ({ line, hits })) }];
  const { statements, findings } = coverageOfChange(measured, edits);
  expect(statements).toHaveLength(5);
  expect(findings.map(({ code, line, message }) => [code, line, message])).toEqual([
    ["not-covered", 2, "No test ran lines 2 to 4 of the change."],
    ["not-covered", 7, "No test ran this line of the change."],
  ]);
});
