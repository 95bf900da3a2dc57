// Windows and macOS logic, run on any machine with those platforms' values and their tools' message formats.
import { expect, test } from "vitest";
import { parallelFlags } from "../../src/builders/make.ts";
import { moduleBuild } from "../../src/builders/module-build.ts";
import { failureBlocks } from "../../src/diagnose/assertions.ts";
import { cErrors } from "../../src/diagnose/c-errors.ts";
import { fatalError } from "../../src/diagnose/perl-errors.ts";
import { SourceMap } from "../../src/diagnose/source-map.ts";
import { laterSteps } from "../../src/hosts/later-steps.ts";
import { installOptions, withPrefix } from "../../src/perl/environment.ts";
import { preferNative } from "../../src/perl/find.ts";
import { osRelease } from "../../src/prereqs/cache-key.ts";
import { cpmArguments } from "../../src/prereqs/installers/cpm.ts";
import { taskkillArgs } from "../../src/system/kill.ts";
import { LineSplitter } from "../../src/system/lines.ts";
import { candidatesFor, launchOf, normaliseEnv, platformOf } from "../../src/system/platform.ts";

const [windows, mac, linux] = ["win32", "darwin", "linux"].map(platformOf);
const win = String.raw;
const strawberry = {
  path: win`C:\Strawberry\perl\bin\perl.exe`,
  config: {
    osname: "MSWin32",
    installsitescript: win`C:\Strawberry\perl\site\bin`,
    installscript: win`C:\Strawberry\perl\bin`,
  },
};
const files = ["lib/Text/Tally.pm", "Tally.xs", "t/words.t"];
const onWindows = new SourceMap({ dir: win`D:\a\my repo`, files }, win`D:\a\my repo`, windows);
const places = (findings) => findings.map(({ code, file, line }) => `${code} ${file}:${line}`);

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

test("install options survive backslashes and spaces, and drop inherited places", () => {
  const inherited = { PERL_MM_OPT: 'PREFIX="/a b" OPTIMIZE=-O0', PERL_MB_OPT: "--install_base /old --config cc=cl" };
  expect(installOptions(win`C:\My Perl\t`, inherited, windows)).toEqual({
    PERL_MM_OPT: 'OPTIMIZE=-O0 INSTALL_BASE="C:/My Perl/t"',
    PERL_MB_OPT: '--config cc=cl --install_base "C:/My Perl/t"',
  });
  expect(withPrefix({ PATH: win`C:\w`, PERL5LIB: win`C:\l` }, win`D:\p`, windows)).toMatchObject({
    PATH: win`D:\p\bin;C:\w`,
    PERL5LIB: win`D:\p\lib\perl5;C:\l`,
  });
});

test("Strawberry's site\\bin and c\\bin go last on PATH", () => {
  const { folders } = laterSteps(
    win`D:\p`,
    strawberry,
    { PATH: win`C:\Git\bin;c:\strawberry\perl\BIN` },
    windows,
    () => true,
  );
  expect(folders).toEqual([
    win`D:\p\bin`,
    win`C:\Git\bin`,
    win`c:\strawberry\perl\BIN`,
    win`C:\Strawberry\perl\site\bin`,
    win`C:\Strawberry\c\bin`,
  ]);
});

test("an MSYS Perl is passed over where there is a native one", () => {
  const msys = { config: { osname: "msys" } };
  expect([preferNative([msys, strawberry], windows), preferNative([msys], windows)]).toEqual([[strawberry], [msys]]);
});

test("only a make that can is asked to run in parallel, and cpm has one worker on Windows", () => {
  expect(
    [win`C:\c\gmake.exe`, win`C:\c\DMAKE.EXE`, "nmake", "/usr/bin/bmake"].map((make) => parallelFlags(make, 4).join()),
  ).toEqual(["-j4", "", "", "-j4"]);
  const workers = (platform) => /--workers (\d+)/.exec(cpmArguments({ platform, jobs: 6 }, "v1.1.5").join(" "))[1];
  expect([workers(windows), workers(mac)]).toEqual(["1", "6"]);
  expect(taskkillArgs(42)).toEqual(["/PID", "42", "/T", "/F"]);
});

test("places map across drive letters, backslashes and letter case", () => {
  for (const printed of [
    win`d:\A\My Repo\blib\lib/Text/Tally.pm`,
    win`blib\lib\text\tally.pm`,
    "D:/a/my repo/lib/Text/Tally.pm",
  ]) {
    expect(onWindows.locate(printed, 7)).toEqual({ file: "lib/Text/Tally.pm", line: 7 });
  }
  expect(onWindows.locate(win`C:\Strawberry\perl\lib\Text\Tally.pm`, 7)).toBeUndefined();
  const located = (platform) => new SourceMap({ dir: "/r", files }, "/r", platform).locate("/r/T/Words.t", 1)?.file;
  expect([located(mac), located(linux)]).toEqual(["t/words.t", undefined]);
});

test("CRLF output reads as LF output does", () => {
  const lines = [
    ...new LineSplitter().push(
      Buffer.from("#   Failed test 'x'\r\n#   at t\\words.t line 3.\r\nno at C:\\at home\\a.pm line 9.\r\n"),
    ),
  ];
  expect(failureBlocks(lines)[0].mentions[0]).toEqual({ file: win`t\words.t`, line: 3 });
  expect(fatalError(lines.slice(2)).mentions).toContainEqual({ file: win`C:\at home\a.pm`, line: 9 });
});

test("MSVC, MinGW and Apple's tools are understood", () => {
  const sources = Object.assign(Object.create(onWindows), { useInC: (name) => ({ file: name, line: 1 }) });
  const output = [
    "Tally.xs(10) : error C2065: 'm' : undeclared identifier",
    win`d:\a\my repo\tally.xs(12,5): fatal error C1083: Cannot open include file: 'oil.h': No such file or directory`,
    "Tally.xs(13): warning C4244: '=': conversion from 'IV' to 'int', possible loss of data",
    win`D:\a\my repo\Tally.xs:14:3: error: expected ';' before 'return'`,
    "Tally.obj : error LNK2019: unresolved external symbol _first referenced in function _XS_Text__Tally_twice",
    '  "_second", referenced from:',
  ];
  expect(places(cErrors(output, sources))).toEqual([
    "c-error Tally.xs:10",
    "c-error Tally.xs:12",
    "c-error Tally.xs:14",
    "link-error first:1",
    "link-error second:1",
  ]);
});

test("the cache key's OS release is as exact as its system libraries", () => {
  expect([
    osRelease(mac, "23.6.0"),
    osRelease(windows, "10.0.20348"),
    osRelease(linux, "6.1", 'ID=alpine\nVERSION_ID="3.20.1"\n'),
  ]).toEqual(["darwin-23", "win32-10.0.20348", "alpine-3.20.1"]);
});
