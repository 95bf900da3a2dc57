import { expect, test } from "vitest";
import { laterSteps } from "../../src/hosts/later-steps.ts";
import { platformOf } from "../../src/system/platform.ts";

const windows = platformOf("win32");
const win = String.raw;
const strawberry = {
  version: "5.40.0",
  path: win`C:\Strawberry\perl\bin\perl.exe`,
  config: {
    osname: "MSWin32",
    installsitescript: win`C:\Strawberry\perl\site\bin`,
    installscript: win`C:\Strawberry\perl\bin`,
  },
};
test("Strawberry's c\\bin goes first, and its site\\bin last in the variable PATH, which a later step can replace", () => {
  const env = { PATH: win`C:\Git\bin;c:\strawberry\perl\BIN` };
  const { folders, variables } = laterSteps(win`D:\p`, strawberry, env, windows, win`D:\temp`, () => true);
  expect(folders).toEqual([win`D:\p\bin`, win`C:\Strawberry\c\bin`]);
  expect(variables.PATH.split(";")).toEqual([
    win`C:\Git\bin`,
    win`c:\strawberry\perl\BIN`,
    win`C:\Strawberry\perl\site\bin`,
  ]);
});

test("PATH is left alone when it lacks no folder", () => {
  const { variables, folders } = laterSteps(win`D:\p`, strawberry, { PATH: "" }, windows, win`D:\temp`, () => false);
  expect(variables).not.toHaveProperty("PATH");
  expect(folders).toEqual([win`D:\p\bin`]);
});
