import { expect, test } from "vitest";
import { laterSteps } from "../../src/hosts/later-steps.ts";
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
