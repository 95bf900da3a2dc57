import os from "node:os";
import { expect, test } from "vitest";
import { commandToSee } from "../../src/reruns/condition-findings.ts";
import { makeConditions } from "../../src/reruns/conditions/all-conditions.ts";
import { chooseFurtherRun } from "../../src/reruns/further-run.ts";
import { ShippedText } from "../../src/reruns/shipped-text.ts";
import { platformOf } from "../../src/system/platform.ts";

const windows = platformOf("win32");
const onWindows = () =>
  makeConditions({
    perl: { path: "C:\\perl\\bin\\perl.exe", version: "5.36.0", archname: "MSWin32", config: {}, inc: [] },
    platform: windows,
    env: {},
    prefix: "C:\\prefix",
    prereqs: [],
    place: os.tmpdir(),
    text: new ShippedText("", []),
    jobs: 3,
  });

test("on Windows, a condition that cannot work there is not tried", async () => {
  const untried = (await onWindows()).flatMap(({ name, why }) => (why ? name : []));
  expect(untried).toEqual(
    expect.arrayContaining(["a German locale", "LANG=C", "another perl first on PATH", "another umask"]),
  );
});

test("on Windows, each command is for PowerShell", async () => {
  // Windows has no root, but this test may run as root.
  const tried = (await onWindows()).filter(({ code }) => code && code !== "needs-root");
  const commands = tried.map((blame) => commandToSee({ name: "t/it's a.t", blame }, undefined, windows));
  expect(commands).toContain("$env:TZ='AAA10BBB'; prove -b 't/it''s a.t' # in PowerShell");
  expect(commands.filter((command) => /(^|[ (])\w+=|mktemp|\bcp |\bsh /.test(command))).toEqual([]);
});

test("a slow suite keeps its second hash seed, and a file that there is no time for is named", () => {
  const seed = { further: /keys/ };
  const text = { reasonFor: () => (name) => (name === "t/plain.t" ? 0 : 2) };
  function choose(seconds) {
    const files = Object.entries(seconds).map(([name, each]) => ({
      name,
      seconds: each,
      wait: 0,
      counts: {},
      tapErrors: [],
    }));
    const run = { files, seconds: files.reduce((sum, file) => sum + file.seconds, 0) };
    const { files: chosen, leftOut } = chooseFurtherRun({ first: run, checkoutRun: run }, [], [seed], text);
    return [chosen.map(({ name }) => name), leftOut(seed)];
  }
  expect(choose({ "t/a.t": 6, "t/plain.t": 1 })).toEqual([["t/a.t"], []]);
  expect(choose({ "t/a.t": 6, "t/b.t": 30, "t/plain.t": 1 })).toEqual([["t/a.t"], ["t/b.t"]]);
});
