import { expect, test } from "vitest";
import { pendingEntry, withDatedEntry } from "../../src/edits/bump-changes.ts";
import { metaWithVersion, nextVersion, withVersion } from "../../src/edits/bump-version.ts";

test.each([
  ["1.09", "1.10"],
  ["1.99", "2.00"],
  ["0.9", "1.0"],
  ["9.999999", "10.000000"],
  ["7", "8"],
  ["v1.2.9", "v1.2.10"],
  ["1.2.999", "1.3.0"],
  ["1.02_01", "1.02_02"],
  ["1.02_99", "1.03_00"],
  ["v1.2.3_1", "v1.2.3_2"],
])("after %s comes %s", (version, next) => expect(nextVersion(version)).toBe(next));

test.each([
  ["our $VERSION = '1.09'; our $PROTOCOL = '1.09';", "our $VERSION = '1.10'; our $PROTOCOL = '1.09';"],
  ["$A::VERSION = 1.09;\r\n", "$A::VERSION = '1.10';\r\n"],
  ["package A 1.09 { }\npackage B 1.091;", "package A 1.10 { }\npackage B 1.091;"],
  ['our $VERSION\n  = version->declare("1.09");', 'our $VERSION\n  = version->declare("1.10");'],
  [
    "# $VERSION = '1.09'\nuse Other 1.09;\n$API_VERSION = '1.09';",
    "# $VERSION = '1.09'\nuse Other 1.09;\n$API_VERSION = '1.09';",
  ],
  [
    "=head1 VERSION\n\nThis is 1.09.\n\n=head1 BUGS\n\nSince 1.09",
    "=head1 VERSION\n\nThis is 1.10.\n\n=head1 BUGS\n\nSince 1.09",
  ],
])("in %j", (before, after) => expect(withVersion(before, "1.09", "1.10")).toBe(after));

test("in a script and in META, a prerequisite's version and the specification's stay", () => {
  expect(withVersion("VERSION => '2', MIN_PERL_VERSION => 2, Foo => '2'", "2", "3", true)).toBe(
    "VERSION => '3', MIN_PERL_VERSION => 2, Foo => '2'",
  );
  const meta = (version, status) =>
    `{ "meta-spec" : { "url" : "u", "version" : 2 }, "Foo" : "2", "release_status" : "${status}", "version" : "${version}" }`;
  expect(metaWithVersion(meta("2", "stable"), "2", "2.1_1")).toBe(meta("2.1_1", "testing"));
});

test.each([
  ["Revision history\n\n{{$NEXT}}\n - a\n\n1.02    2026-03-01 10:00:00Z\n", "1.03    2026-04-05"],
  ["# Changelog\r\n\r\n## [Unreleased]\r\n\r\n## [1.02] - 2026-03-01\r\n", "## [1.03] - 2026-04-05\r"],
  ["Title\n=====\n1.03 Not yet released\n\n1.02 (2026-03-01)\n", "1.03 (2026-04-05)"],
  ["\n\n1.03\n\n1.02 Sun Mar 1 2026\n", "1.03 2026-04-05"],
])("the pending entry of %j", (text, heading) => {
  expect(withDatedEntry(text, pendingEntry(text).index, "1.03", "2026-04-05")).toBe(
    text.split("\n").with(2, heading).join("\n"),
  );
});

test("an entry that has a date is not pending, and neither is a word below it", () => {
  expect(pendingEntry("1.02 2026-03-01\n\nUnreleased\n")).toBeUndefined();
});
