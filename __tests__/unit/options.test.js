import { expect, test } from "vitest";
import { parseFlags } from "../../src/options/flags.ts";
import { parseOptions } from "../../src/options/parse.ts";
import { INPUT_ROWS } from "../../src/options/table.ts";
import { pinnedFor } from "../../src/prereqs/installers/pinned.ts";

const parse = (raw) => parseOptions(raw, "/w");

test("an empty input is its default", () => {
  expect(parse(Object.fromEntries(INPUT_ROWS.map(([name]) => [name, " "])))).toEqual(parse({}));
});

test("keywords, lists and words are read as people type them", () => {
  const raw = {
    builder: " MakeMaker ",
    release: "\ufeffGitHub,\r\n pause \r\n",
    "extra-modules": "A::B >= 1, < 2\nC, D 3",
    "configure-args": String.raw`A='b c' INC=C:\inc`,
    coverage: "80%",
  };
  expect(parse(raw)).toMatchObject({
    builder: "makemaker",
    release: ["github", "pause"],
    extraModules: [
      { module: "A::B", range: ">= 1, < 2" },
      { module: "C", range: "0" },
      { module: "D", range: "3" },
    ],
    configureArgs: ["A=b c", String.raw`INC=C:\inc`],
    coverage: 80,
  });
});

test.each(
  Object.entries({
    cache: "yes",
    jobs: "0",
    timeout: "1.5",
    coverage: "101",
    mirror: "ftp://x",
    ignore: "nope",
    prereqs: "all",
    "configure-args": "'open",
    "extra-modules": "A; rm",
    "require-commands": "git newest",
    "installer-version": "best",
  }),
)("%s refuses %s by name", (name, value) => expect(() => parse({ [name]: value })).toThrow(`${name} cannot be`));

test("flags: toggles, repeated lists, dashes in values, and secrets from the environment", () => {
  const { inputs } = parseFlags(
    ["--install", "dir", "--no-cache", "--coverage", "80", "--tests=a", "--tests", "b", "--configure-args", "--pp"],
    { PAUSE_TOKEN: "t" },
  );
  expect(parse(inputs)).toMatchObject({
    directory: "/w/dir",
    install: true,
    cache: "false",
    coverage: 80,
    tests: ["a", "b"],
    configureArgs: ["--pp"],
    pauseToken: "t",
  });
});

test("the pinned cpm is the newest that the Perl runs, within the range", () => {
  expect([pinnedFor("5.36.0"), pinnedFor("5.22.4"), pinnedFor("5.36.0", "<1")].map(([{ tag }]) => tag)).toEqual([
    "v1.1.5",
    "0.998003",
    "0.998003",
  ]);
  expect(() => pinnedFor("5.10.1", "1")).toThrow("matches no pinned cpm");
});
