import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { dropEmptyTwin, entryFor } from "../../src/project/changes.ts";
import { folderWith } from "../support/releasing.js";

test.each([
  [
    "CPAN::Changes",
    "Revision history\n\n{{$NEXT}}\n\n1.20 2026-02-02\n    [Fixes]\n    - One.\n      1.19 was wrong.\n\n1.19\n    - Old.",
    "### Fixes\n- One.\n  1.19 was wrong.",
  ],
  ["tabs", "1.200\n\t- Later.\n1.20_01\n\t- Trial.\n1.20  Mon Feb  2 2026\n\t- One.\n", "- One."],
  [
    "Keep a Changelog",
    "# Log\n## [1.20] - 2026-02-02\n### Added\n1. One.\n2. Two.\n## [1.19]\nOld.",
    "### Added\n1. One.\n2. Two.",
  ],
  ["underlined headings", "v1.20\n=====\n* One.\n\nv1.19\n=====\n* Old.", "* One."],
  ["a name before the version", "Text-Tally 1.20 (2026-02-02)\n\n    One.\n\nText-Tally 1.19\n\n    Old.", "One."],
  ["POD", "=head2 Version 1.20\n\nOne.\n\n=head2 Version 1.19\n\nOld.", "One."],
  ["a comment in a code block", "## 1.20\n```\n# note\n```\nOne.\n## 1.19", "```\n# note\n```\nOne."],
  ["the date first", "2026-02-02  v1.20\n  * One.\n2026-01-01  v1.19\n  * Old.", "* One."],
  ["one line", "1.20: 2026-02-02 - One.\n1.19: 2026-01-01 - Old.", "One."],
  ["no such version", "1.2 2026-02-02\n  - Not 1.20.", undefined],
])("%s", (_style, changes, notes) => {
  expect(entryFor(changes, { name: "Text-Tally", version: "1.20" })).toBe(notes);
});

test.each([
  [
    "an empty twin goes",
    "Log\r\n\r\n1.20 now\r\n\r\n1.20 then\r\n - Caf\xe9.\r\n",
    "Log\r\n\r\n1.20 then\r\n - Caf\xe9.\r\n",
  ],
  ["a twin with news stays", "1.20 now\n - New.\n1.20 then\n - Old.\n"],
  ["an empty entry of another version stays", "1.21 now\n\n1.20 then\n - Old.\n"],
])("%s", (_title, before, after = before) => {
  const folder = folderWith({ Changes: Buffer.from(before, "latin1") });
  dropEmptyTwin(folder);
  expect(fs.readFileSync(path.join(folder, "Changes"), "latin1")).toBe(after);
});
