import { expect, test } from "vitest";
import { preferNative } from "../../src/perl/find.ts";
import { platformOf } from "../../src/system/platform.ts";

const windows = platformOf("win32");
const win = String.raw;
const strawberry = {
  path: win`C:\Strawberry\perl\bin\perl.exe`,
  config: {
    osname: "MSWin32",
    installsitescript: win`C:\Strawberry\perl\site\bin`,
    installscript: win`C:\Strawberry\perl\bin`,
  },
};
test("an MSYS Perl is passed over where there is a native one", () => {
  const msys = { config: { osname: "msys" } };
  expect([preferNative([msys, strawberry], windows), preferNative([msys], windows)]).toEqual([[strawberry], [msys]]);
});
