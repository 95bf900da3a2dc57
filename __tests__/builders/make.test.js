import { expect, test } from "vitest";
import { parallelFlags, withFewerShells } from "../../src/builders/make.ts";
import { cpmArguments } from "../../src/prereqs/installers/cpm.ts";
import { taskkillArgs } from "../../src/system/kill.ts";
import { platformOf } from "../../src/system/platform.ts";

const [windows, mac] = ["win32", "darwin"].map(platformOf);
const win = String.raw;
test("only a make that can is asked to run in parallel, and cpm has one worker on Windows", () => {
  expect(
    [win`C:\c\gmake.exe`, win`C:\c\DMAKE.EXE`, "nmake", "/usr/bin/bmake"].map((make) => parallelFlags(make, 4).join()),
  ).toEqual(["-j4", "", "", "-j4"]);
  const workers = (platform) => /--workers (\d+)/.exec(cpmArguments({ platform, jobs: 6 }, "v1.1.5").join(" "))[1];
  expect([workers(windows), workers(mac)]).toEqual(["1", "6"]);
  expect(taskkillArgs(42)).toEqual(["/PID", "42", "/T", "/F"]);
});

test("lines that write META are joined into one command, and no other line is", () => {
  const echo = (words) => `\t$(NOECHO) $(ECHO) ${words}\n`;
  const [heading, windowsLine] = [echo("Generating META.yml"), echo('"name: A" >> META_new.yml')];
  const lines = echo("'---' > META_new.yml") + echo("'it'\\''s' >> META_new.yml");
  expect(withFewerShells(heading + lines + windowsLine.repeat(2))).toBe(
    `${heading}${echo("'---' > META_new.yml && $(ECHO) 'it'\\''s' >> META_new.yml")}${windowsLine.repeat(2)}`,
  );
});
