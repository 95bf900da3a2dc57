import { expect, test } from "vitest";
import { lackedModules } from "../../src/prereqs/configure-needs.ts";

const TOO_OLD = "Kit::Base version 1.10 required--this is only version 1.00 at Makefile.PL line 2.";
const sources = { locate: (file, line) => ({ file, line }) };
const LACKED = [{ module: "Kit::Base", range: "1.10", place: { file: "Makefile.PL", line: 2 } }];

test.each(["", "Warning: ", "("])("a module that is too old is named whole after %j", (start) => {
  expect(lackedModules([`${start}${TOO_OLD}`], sources)).toEqual(LACKED);
});

test("long words before the error do not hold it up", () => {
  const output = [...Array(399).fill("a1".repeat(2000)), TOO_OLD];
  const before = process.cpuUsage();
  expect(lackedModules(output, sources)).toEqual(LACKED);
  expect(process.cpuUsage(before).user / 1e6).toBeLessThan(1);
});
