// The examples of the README and of the report are what the command really prints.
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { examplesIn } from "./support/docs.js";
import { text } from "./support/perl.js";
import { ROOT } from "./support/step.js";
import { story } from "./support/test.js";

const MODULE = "lib/Text/Initials.pm";
const FILES = ["Changes", "MANIFEST", "Makefile.PL", MODULE, "t/initials.t"];
const example = Object.fromEntries(
  FILES.map((file) => [file, fs.readFileSync(path.join(ROOT, "examples/Text-Initials", file), "utf8")]),
);
const [ZONE, DEATH] = examplesIn("../README.md", "findings");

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

story("the README's die with no place", async ({ checkout, cli }) => {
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
