import { expect, test } from "vitest";
import { collisions, windowsObjection } from "../../src/checks/file-names.ts";

test("Windows refuses some characters, endings and device names", () => {
  const refused = [
    "12:30",
    "a?",
    "a*",
    'a"',
    "a|b",
    "a<b",
    "a\\b",
    "a\tb",
    "notes.",
    "notes ",
    "aux",
    "Aux.pm",
    "COM1.tar.gz",
    "nul.t",
  ];
  const held = ["naïve.txt", "a b", ".hidden", "auxiliary.pm", "COM10", "my.con", "a;b", "😀"];
  expect([...refused, ...held].filter(windowsObjection)).toEqual(refused);
});

test("names collide by case, by Unicode form, and with a folder, but folders merge", () => {
  expect(collisions(["A/x", "a/y", "a/X", "caf\u00e9", "cafe\u0301", "INSTALL", "install/run"])).toEqual([
    ["a/X", "A/x"],
    ["cafe\u0301", "caf\u00e9"],
    ["INSTALL", "install/"],
  ]);
});
