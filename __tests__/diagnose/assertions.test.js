import { expect, test } from "vitest";
import { failureBlocks } from "../../src/diagnose/assertions.ts";
import { fatalError } from "../../src/diagnose/perl-errors.ts";
import { LineSplitter } from "../../src/system/lines.ts";

const win = String.raw;
test("CRLF output reads as LF output does", () => {
  const lines = [
    ...new LineSplitter().push(
      Buffer.from("#   Failed test 'x'\r\n#   at t\\words.t line 3.\r\nno at C:\\at home\\a.pm line 9.\r\n"),
    ),
  ];
  expect(failureBlocks(lines)[0].mentions[0]).toEqual({ file: win`t\words.t`, line: 3 });
  expect(fatalError(lines.slice(2)).mentions).toContainEqual({ file: win`C:\at home\a.pm`, line: 9 });
});
