import { expect, test } from "vitest";
import { withoutStart, withStart } from "../../src/bundle/commands.ts";
import { librariesIn } from "../../src/bundle/compiled.ts";
import { installedFiles } from "../../src/bundle/layout.ts";

test.each([
  ["ELF", "Dynamic Section:\n  NEEDED               libz.so.1\n  SONAME               Z.so\n", ["libz.so.1"]],
  ["Windows", "\tDLL Name: zlib1.dll\r\n\tvma:  Hint/Ord\r\n", ["zlib1.dll"]],
  [
    "macOS",
    "Z.bundle:\n\t/usr/lib/libz.1.dylib (compatibility version 1.0.0, current version 1.2.12)\n",
    ["/usr/lib/libz.1.dylib"],
  ],
])("the libraries of an object are read on %s", (_, output, libraries) => {
  expect(librariesIn(output)).toEqual(libraries);
});

test.each([
  ["#!/usr/bin/perl -w # -*- perl -*-\r\nsecond", "'bin/x', '-w')", "\nsecond"],
  ["#!C:\\Strawberry\\perl\\bin\\perl.exe -T\nsecond", "'bin/x', '-T')", "\nsecond"],
  ["first", "'bin/x')", "first"],
])("a command keeps its switches and its line numbers: %j", (text, call, lines) => {
  expect(withStart(text, "bin/x")).toContain(call);
  expect(withoutStart(withStart(text, "bin/x"))).toBe(lines);
});

test("the architecture's folder is merged, and an installer's own files are left out", () => {
  const files = [
    "lib/perl5/arch/A.pm",
    "lib/perl5/A.pm",
    "lib/perl5/arch/auto/A/.packlist",
    "bin/a",
    "bin/a.bat",
    "man/man1/a.1",
  ];
  expect(Object.fromEntries(installedFiles("/base", files, "arch", "lib"))).toEqual({
    "lib/A.pm": { from: "/base/lib/perl5/arch/A.pm" },
    "bin/a": { from: "/base/bin/a" },
  });
});
