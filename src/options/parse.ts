// Validates the inputs, and gives each its type.

import path from "node:path";
import { pathToFileURL } from "node:url";
import validRange from "semver/ranges/valid.js";
import { split } from "shlex";
import { isModuleName, isRange } from "../system/cpan-syntax.ts";
import { BadInput } from "../system/errors.ts";
import { INPUTS, type Input, type InputName, type RawInputs } from "./table.ts";

export type Options = ReturnType<typeof parseOptions>;

/** The names that `ignore` and `builder` take. Other layers own them. */
export interface Vocabulary {
  codes: Record<string, { level: string }>;
  builders: string[];
}

/** Validates every input and gives each its type. Relative paths start at `cwd`. */
export function parseOptions(raw: RawInputs, cwd: string, { codes, builders }: Vocabulary) {
  const input = new InputReader(raw);
  const installBase = input.text("install-base");
  const outputDir = input.text("output-dir");
  const tarball = input.text("tarball");
  return {
    directory: path.resolve(cwd, input.text("working-directory")),
    tarball: tarball ? { pattern: tarball, cwd } : undefined,
    perl: input.text("perl"),
    builder: input.keyword("builder", ["auto", ...builders]),
    configureArgs: input.words("configure-args"),
    installBase: installBase ? path.resolve(cwd, installBase) : undefined,
    prereqs: input.list("prereqs").map(prereqGroup),
    extraModules: input.list("extra-modules", /[\r\n]|,(?=\s*(?!v\d)[A-Za-z])/).map(extraModule),
    prereqVersions: input.keyword("prereq-versions", ["newest", "oldest"]),
    historyUrl: input.url("history-url", cwd),
    contained: input.flag("contained"),
    installer: input.keyword("installer", ["auto", "cpm", "cpanm", "none"]),
    installerVersion: semverRange("installer-version", input.text("installer-version")),
    installerUrl: input.url("installer-url", cwd),
    mirror: input.url("mirror", cwd),
    cache: input.keyword("cache", ["true", "false", "restore-only"]),
    cacheKey: input.text("cache-key"),
    requireCommands: input.list("require-commands").map(requiredCommand),
    jobs: input.amount("jobs"),
    test: input.flag("test"),
    tests: input.list("tests", /[\r\n]/),
    testJobs: input.amount("test-jobs"),
    authorTests: input.flag("author-tests"),
    secondLook: input.flag("second-look"),
    coverage: coverage(input.text("coverage")),
    distcheck: input.keyword("distcheck", ["true", "false", "manifest"]),
    portability: input.flag("portability"),
    dependents: input.list("dependents", /[\s,]/).map(dependent),
    install: input.flag("install"),
    timeout: input.amount("timeout"),
    failOn: input.keyword("fail-on", ["error", "warning"]),
    ignore: input.list("ignore").map((item) => findingCode(item, codes)),
    annotations: input.keyword("annotations", ["true", "false", "errors"]),
    outputDir: outputDir ? path.resolve(cwd, outputDir) : undefined,
    release: input.list("release").map((target) => oneOf("release", target, ["github", "pause"])),
    dryRun: input.flag("dry-run"),
    githubToken: input.text("github-token"),
    pauseToken: input.text("pause-token"),
    pauseUser: input.text("pause-user"),
    pausePassword: input.text("pause-password"),
    pauseUrl: input.url("pause-url", cwd) ?? "",
  };
}

const refuse = (name: InputName, value: string, expected: string) =>
  new BadInput(`${name} cannot be "${value}". It takes ${expected}.`);

function oneOf<const Word extends string>(name: InputName, value: string, words: Word[]): Word {
  const word = words.find((candidate) => candidate === value.toLowerCase());
  if (!word) throw refuse(name, value, `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`);
  return word;
}

class InputReader {
  constructor(private readonly raw: RawInputs) {}

  text(name: InputName): string {
    return this.raw[name]?.trim() || ((INPUTS[name] as Input).fallback ?? "");
  }

  keyword<const Word extends string>(name: InputName, words: Word[]): Word {
    return oneOf(name, this.text(name), words);
  }

  flag(name: InputName): boolean {
    return this.keyword(name, ["true", "false"]) === "true";
  }

  list(name: InputName, separator = /[\r\n,]/): string[] {
    const items = this.text(name).split(separator);
    return [...new Set(items.map((item) => item.trim()).filter(Boolean))];
  }

  /** A whole number above 0; undefined for "auto". */
  amount(name: InputName): number | undefined {
    const value = this.text(name);
    if (/^(auto)?$/i.test(value)) return undefined;
    if (!/^\d{1,6}$/.test(value) || Number(value) === 0)
      throw refuse(name, value, "a whole number from 1 to 999999, or auto");
    return Number(value);
  }

  words(name: InputName): string[] {
    try {
      // A backslash within a word is kept, so that a Windows path needs no quotes.
      const text = this.text(name).replace(/\r\n?/g, "\n");
      return split(
        text.replace(/'[^']*'|"(?:\\.|[^"\\])*"|\\./g, (part) => (/^\\[\w.]/.test(part) ? `\\${part}` : part)),
      );
    } catch {
      throw refuse(name, this.text(name), "words quoted as in a shell, with every quote closed");
    }
  }

  /** Without a final slash. An absolute path stands for its file: URL. */
  url(name: InputName, cwd: string): string | undefined {
    const value = this.text(name);
    if (!value) return undefined;
    const url = path.isAbsolute(value) ? pathToFileURL(path.resolve(cwd, value)).href : value;
    if (!/^(https?:\/\/\S+|file:\/.*)$/i.test(url) || !URL.canParse(url))
      throw refuse(name, value, "an https:, http: or file: URL");
    return url.replace(/^\w+/, (scheme) => scheme.toLowerCase()).replace(/\/+$/, "");
  }
}

function prereqGroup(item: string): string {
  const feature = /^feature\s*:\s*(\S.*)$/i.exec(item)?.[1];
  if (feature) return `feature:${feature}`;
  return oneOf("prereqs", item, ["recommends", "suggests", "develop", "feature:NAME"]);
}

function extraModule(item: string) {
  const [, module = "", rest = ""] = /^([\w:]+)\s*(.*)$/.exec(item) ?? [];
  const range = rest.replace(/^~/, "").replace(/^@/, "== ") || "0";
  if (!isModuleName(module) || !isRange(range)) {
    throw refuse("extra-modules", item, 'one module a line, such as "Foo::Bar" or "Foo::Bar >= 1.2, < 2"');
  }
  return { module, range };
}

function dependent(item: string): string {
  if (!isModuleName(item)) throw refuse("dependents", item, 'module names, such as "Foo::Bar"');
  return item;
}

function semverRange(name: InputName, range: string): string | undefined {
  if (range && !validRange(range)) throw refuse(name, range, 'a semver range, such as "1" or ">=2.4"');
  return range || undefined;
}

function requiredCommand(item: string) {
  const [, name, range = ""] = /^([^\s<>=^~]+)\s*(.*)$/.exec(item) ?? [];
  if (!name) throw refuse("require-commands", item, 'one command a line, such as "git" or "git >=2.30"');
  return { name, range: semverRange("require-commands", range) };
}

/** The lowest passing percentage; undefined when coverage is off. */
function coverage(value: string): number | undefined {
  if (/^false$/i.test(value)) return undefined;
  if (/^true$/i.test(value)) return 0;
  const percent = Number(/^(\d+(?:\.\d+)?)\s*%?$/.exec(value)?.[1]);
  if (!(percent <= 100)) throw refuse("coverage", value, "true, false or a percentage from 0 to 100");
  return percent;
}

function findingCode(item: string, codes: Vocabulary["codes"]): string {
  const code = item.toLowerCase();
  if (Object.hasOwn(codes, code)) return code;
  const warnings = Object.entries(codes).filter(([, { level }]) => level === "warning");
  throw refuse("ignore", item, `the codes in docs/findings.md, such as ${warnings.map(([name]) => name).join(", ")}`);
}
