// The examples of the README and of the report are what the command really prints.
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { examplesIn } from "./support/docs.js";
import { plant, text } from "./support/perl.js";
import { ROOT } from "./support/step.js";
import { story } from "./support/test.js";

const MODULE = "lib/Text/Initials.pm";
const FILES = ["Changes", "MANIFEST", "Makefile.PL", MODULE, "t/initials.t"];
const example = Object.fromEntries(
  FILES.map((file) => [file, fs.readFileSync(path.join(ROOT, "examples/Text-Initials", file), "utf8")]),
);
const [EDIT, ZONE] = examplesIn("../README.md", "findings");
const DEATH = text(
  "lib/Text/Initials.pm:12  error  test-died",
  "  no words",
  "    in Text::Initials::initials, at lib/Text/Initials.pm line 12",
  "    at t/initials.t line 7",
  "  Seen in t/initials.t.",
  '    12 |     die "no words\\n" unless length $phrase;',
);

story("the README's edit that broke a test", async ({ checkout, cli, workspace }) => {
  checkout(example);
  plant(workspace, { [MODULE]: example[MODULE].replace("uc join", "join") });
  expect(await cli([])).toMatchObject({ code: 1, stdout: expect.stringContaining(EDIT) });
});

story("the README's fix", async ({ checkout, cli }) => {
  checkout({ ...example, [MODULE]: example[MODULE].replace("use warnings;", "$&\nuse Moo;") });
  expect((await cli(["fix", "--dry-run"])).stdout).toContain(examplesIn("../README.md", "diff")[0]);
});

story("the README's warning about a time zone", async ({ checkout, cli }) => {
  const day = text(
    "use Test::More tests => 1;",
    "",
    "my $day = (localtime 1583020800)[3];",
    "is $day, 1, 'books the day';",
  );
  checkout({ ...example, MANIFEST: `${example.MANIFEST}t/day.t\n`, "t/day.t": day });
  expect(await cli([])).toMatchObject({ code: 0, stdout: expect.stringContaining(ZONE) });
});

story("a die with no place, in the README's example", async ({ checkout, cli }) => {
  checkout({
    ...example,
    [MODULE]: example[MODULE].replace("    return", '    die "no words\\n" unless length $phrase;\n$&'),
  });
  expect(await cli([])).toMatchObject({ code: 1, stdout: expect.stringContaining(DEATH) });
});

story("the manual's report has the fields of a real one", async ({ checkout, cli }) => {
  checkout({ ...example, [MODULE]: example[MODULE].replace("uc join", "join") });
  const { perl, stages, findings, ...shown } = JSON.parse(examplesIn("inputs.md", "json")[0]);
  const report = JSON.parse((await cli(["--json"])).stdout);
  expect(report).toMatchObject({ ...shown, findings: [{ ...findings[0], message: expect.any(String) }] });
  expect(Object.keys(report.perl)).toEqual(Object.keys(perl));
  expect(report.stages).toContainEqual({ ...stages[0], seconds: expect.any(Number) });
});
