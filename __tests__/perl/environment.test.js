import { expect, test } from "vitest";
import { installOptions, withPerlOnPath, withPrefix } from "../../src/perl/environment.ts";
import { platformOf } from "../../src/system/platform.ts";

const windows = platformOf("win32");
const win = String.raw;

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

test.each([win`C:\mingw64\bin;C:\Strawberry\c\bin`, win`C:\mingw64\bin`])(
  "a Windows Perl's own compiler comes before the one in %s",
  (PATH) => {
    const perl = { path: win`C:\Strawberry\perl\bin\perl.exe`, config: {} };
    const folders = withPerlOnPath({ PATH }, perl, win`D:\temp`, windows).PATH.split(";");
    expect(folders.slice(1)).toEqual([win`C:\Strawberry\c\bin`, win`C:\mingw64\bin`]);
  },
);
