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
