// Windows and macOS logic, run on any machine with those platforms' values and their tools' message formats.
import { expect, test } from "vitest";
import { moduleBuild } from "../../src/builders/module-build.ts";
import { candidatesFor, launchOf, normaliseEnv, platformOf } from "../../src/system/platform.ts";

const [windows, linux] = ["win32", "linux"].map(platformOf);
const win = String.raw;
const strawberry = {
  path: win`C:\Strawberry\perl\bin\perl.exe`,
  config: {
    osname: "MSWin32",
    installsitescript: win`C:\Strawberry\perl\site\bin`,
    installscript: win`C:\Strawberry\perl\bin`,
  },
};
test("Path and PATH are one variable on Windows alone", () => {
  expect(normaliseEnv({ Path: win`C:\a;"C:\b c"`, PATH: win`c:\A;C:\d`, perl5lib: "x" }, windows)).toEqual({
    PATH: win`C:\a;C:\b c;C:\d`,
    PERL5LIB: "x",
  });
  expect(normaliseEnv({ Path: "a", PATH: "b" }, linux)).toEqual({ Path: "a", PATH: "b" });
});

test("a command is found by PATHEXT, and a .bat starts through cmd", () => {
  const present = [win`C:\b\prove`, win`C:\b\prove.bat`, win`C:\c\prove.exe`];
  expect(
    candidatesFor("prove", { PATH: win`C:\b;C:\c`, PATHEXT: ".EXE;.BAT" }, windows, (file) => present.includes(file)),
  ).toEqual(present.slice(1));
  expect(launchOf(win`C:\a b\x.BAT`, ["a&b", "%X%"], {}, windows)).toEqual({
    file: "cmd.exe",
    args: ["/d", "/s", "/c", win`""C:\a b\x.BAT" "a&b" ""^%"X"^%"""`],
    verbatim: true,
  });
  expect(launchOf("x.bat", [], {}, linux).file).toBe("x.bat");
  expect(moduleBuild.test({ perl: strawberry })).toMatchObject({ file: strawberry.path, args: ["Build", "test"] });
});
