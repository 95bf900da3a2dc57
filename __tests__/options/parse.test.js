import { expect, test } from "vitest";
import { BUILDER_NAMES } from "../../src/builders/all-builders.ts";
import { CODES } from "../../src/findings/codes.ts";
import { parseOptions } from "../../src/options/parse.ts";
import { INPUT_ROWS } from "../../src/options/table.ts";

const parse = (raw) => parseOptions(raw, "/w", { codes: Object.keys(CODES), builders: BUILDER_NAMES });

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
    shard: "4/3",
    env: "NAME value",
    siblings: "../other",
    base: "--upload-pack=x",
    "configure-args": "'open",
    "extra-modules": "A; rm",
    "require-commands": "git newest",
    "installer-version": "best",
  }),
)("%s refuses %s by name", (name, value) => expect(() => parse({ [name]: value })).toThrow(`${name} cannot be`));

test("variables are taken as written, and a secret one is not quoted in an error", () => {
  expect(parse({ env: 'A= two "words" \r\n# note\nB=x=$y,z\nC=', "secret-env": "B=hidden" }).env).toEqual({
    A: ' two "words" ',
    B: "hidden",
    C: "",
  });
  expect(() => parse({ "secret-env": "A=1\nhunter2" })).toThrow('secret-env cannot be "(line 2)"');
});

test("an ignore may have a glob, and a misspelt code gets the nearest", () => {
  expect(parse({ ignore: "POD-error, undeclared-prereq: ./lib/{A,B}/" }).ignore).toEqual([
    { code: "pod-error" },
    { code: "undeclared-prereq", glob: "lib/{A,B}" },
  ]);
  expect(() => parse({ ignore: "pod-errors" })).toThrow(/Did you mean pod-error\?$/);
});
