import { expect, test } from "vitest";
import { BUILDER_NAMES } from "../../src/builders/all-builders.ts";
import { CODES } from "../../src/findings/codes.ts";
import { parseFlags } from "../../src/options/flags.ts";
import { parseOptions } from "../../src/options/parse.ts";

const parse = (raw) => parseOptions(raw, "/w", { codes: Object.keys(CODES), builders: BUILDER_NAMES });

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
  ["--state=failed", "--failed"],
  ["-Iinc", "--env"],
])("%s is taken for %s", (typed, meant) => {
  expect(() => parseFlags([typed], {})).toThrow(`Did you mean ${meant}?`);
});

test("a flag like no other gets no guess, and a switch goes only with its sub-command", () => {
  expect(() => parseFlags(["--frobnicate"], {})).toThrow(/--frobnicate\.$/);
  expect(() => parseFlags(["--all"], {})).toThrow("only with dist-build clean");
});

test.each([["-lvj4"], ["-j", "4", "-v", "-br"], ["--lib", "-v", "--recurse", "-j=4", "--nocolor"]])(
  "prove's %s",
  (...argv) => {
    const { inputs, switches } = parseFlags(argv, {});
    expect([parse(inputs).testJobs, [...switches]]).toEqual([4, ["verbose"]]);
  },
);

test.each([
  [["t/a.t", "::", "-v", "--", "::"], undefined, ["-v", "--", "::"]],
  [["exec", "--no-cache", "--", "perl", "-v", "::"], "exec", ["perl", "-v", "::"]],
  [["exec", "perl", "-d", "--help"], "exec", ["perl", "-d", "--help"]],
])("the words of %j that are not ours", (argv, command, args) => {
  expect(parseFlags(argv, {}, (word) => (word.endsWith(".t") ? "tests" : undefined))).toMatchObject({ command, args });
});

test.each(["exec", "fix", "test", "explain", "bump"])("a distribution in a folder called %s is built", (name) => {
  const { command, inputs } = parseFlags([name], {}, () => "distribution");
  expect([command, parse(inputs).directory]).toEqual([undefined, `/w/${name}`]);
});
