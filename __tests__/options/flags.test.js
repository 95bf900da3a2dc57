import { expect, test } from "vitest";
import { BUILDER_NAMES } from "../../src/builders/all-builders.ts";
import { CODES } from "../../src/findings/codes.ts";
import { parseFlags } from "../../src/options/flags.ts";
import { parseOptions } from "../../src/options/parse.ts";

const parse = (raw) => parseOptions(raw, "/w", { codes: CODES, builders: BUILDER_NAMES });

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

test.each([
  ["--test-job", "--test-jobs"],
  ["--test_jobs=2", "--test-jobs"],
  ["-test-jobs", "--test-jobs"],
  ["--no-distchek", "--no-distcheck"],
  ["--nocache", "--no-cache"],
  ["--verbsoe", "--verbose"],
  ["--cover", "--coverage"],
  ["--author", "--author-tests"],
  ["--output", "--output-dir"],
  ["--jsno", "--json"],
  ["-j4", "--test-jobs"],
  ["-v", "--verbose"],
])("%s is taken for %s", (typed, meant) => {
  expect(() => parseFlags([typed], {})).toThrow(`Did you mean ${meant}?`);
});

test("a flag like no other gets no guess, and a switch goes only with its sub-command", () => {
  expect(() => parseFlags(["--frobnicate"], {})).toThrow(/--frobnicate\.$/);
  expect(() => parseFlags(["--all"], {})).toThrow("only with dist-build clean");
});
