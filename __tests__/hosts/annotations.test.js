import { expect, test } from "vitest";
import { finding } from "../../src/findings/finding.ts";
import { annotationsFor } from "../../src/hosts/annotations.ts";

test("twelve files that fail alike leave room for another failure", () => {
  const failed = (file, got) => finding("test-failed", `Failed test '${file}'\n got: ${got}`, { file, line: 3 });
  const alike = Array.from({ length: 12 }, (_, index) => failed(`t/${index}.t`, "undef"));
  const files = annotationsFor([...alike, failed("t/z.t", "'other'")]).map(({ item }) => item.file);
  expect([files.length, files.at(-1)]).toEqual([10, "t/z.t"]);
});
