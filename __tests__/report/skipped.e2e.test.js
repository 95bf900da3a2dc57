import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { skippedFilesIn } from "../../src/diagnose/harness-log.ts";
import { dotT, tally, text } from "../support/perl.js";
import { QUICK, story } from "../support/test.js";

const xpath = (file, query) => execFileSync("xmllint", ["--xpath", query, file], { encoding: "utf8" }).trim();

story("skipped test files are counted in the verdict, and listed with their reasons", async ({ job }) => {
  const run = await job(
    tally({
      "t/all.t": dotT("plan skip_all => 'set <TEST_DB>';"),
      "t/bare.t": text('print "1..0\\n";'),
      "t/each.t": dotT("SKIP: { skip 'no network', 2 }"),
      "t/some.t": dotT("SKIP: { skip 'no fork', 1 }", "pass;"),
    }),
    QUICK,
  );
  expect(run.report.skippedFiles).toEqual([
    { file: "t/all.t", reason: "set <TEST_DB>" },
    { file: "t/bare.t", reason: "" },
    { file: "t/each.t", reason: "no network" },
  ]);
  for (const line of [run.summary.split("\n")[0], run.log])
    expect(line).toContain("passed: 5 tests in 5 files, 3 skipped, 3 files skipped");
  expect(run.summary).toContain("<code>t/all.t</code></td><td>set &lt;TEST_DB&gt;");
  expect(xpath(run.outputs.junit, "string(//testsuite[@name='t/all.t']//skipped/@message)")).toBe("set <TEST_DB>");
  expect(xpath(run.outputs.junit, "count(//testcase) = /testsuites/@tests")).toBe("true");
});

story("each JUnit case has the time since the assertion before it", async ({ job }) => {
  const busy = "use Time::HiRes 'time'; my $end = time + 0.3; 1 while time < $end;";
  const run = await job(tally({ "t/slow.t": dotT(busy, "pass;", "pass;"), "t/dies.t": dotT("die;") }), QUICK);
  const query = (path) => xpath(run.outputs.junit, path);
  expect(query("count(//testcase[not(@time >= 0)])")).toBe("0");
  expect(Number(query("string(//testsuite[@name='t/slow.t']/testcase[1]/@time)"))).toBeGreaterThanOrEqual(0.3);
  expect(query("//testsuite[@name='t/slow.t']/@time + 0.002 >= sum(//testcase[@classname='t/slow.t']/@time)")).toBe(
    "true",
  );
});

test("skipped files are read from the log of a harness that keeps no records", () => {
  const log = ["t/db......skipped", "        all skipped: no database", "t/ok......ok", "t/net.t .. skipped: offline"];
  expect(skippedFilesIn(log)).toEqual([
    { name: "t/db.t", reason: "no database" },
    { name: "t/net.t", reason: "offline" },
  ]);
});
