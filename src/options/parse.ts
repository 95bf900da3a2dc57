// Validates the inputs, and gives each its type.

import path from "node:path";
import { pathToFileURL } from "node:url";
import validRange from "semver/ranges/valid.js";
import { split } from "shlex";
import { isModuleName, isRange } from "../system/cpan-syntax.ts";
import { BadInput } from "../system/errors.ts";
import { nearestWord } from "../system/spelling.ts";
import { secretsIn } from "./secrets.ts";
import { INPUTS, type Input, type InputName, type RawInputs } from "./table.ts";

export type Options = ReturnType<typeof parseOptions>;

/** The names that `ignore` and `builder` take. Other layers own them. */
export interface Vocabulary {
  codes: string[];
  builders: string[];
}

/** Validates every input and gives each its type. Relative paths start at `cwd`. */
export function parseOptions(raw: RawInputs, cwd: string, { codes, builders }: Vocabulary) {
  const input = new InputReader(raw);
  const installBase = input.text("install-base");
  const outputDir = input.text("output-dir");
  const tarball = input.text("tarball");
  const archives = input.text("archives");
  if (archives && input.list("release").length === 0) throw new BadInput("archives needs release, which is not set.");
  return {
    directory: path.resolve(cwd, input.text("working-directory")),
    tarball: tarball ? { pattern: tarball, cwd } : undefined,
    perl: input.text("perl"),
    builder: input.keyword("builder", ["auto", ...builders]),
    configureArgs: input.words("configure-args"),
    env: { ...input.variables("env"), ...input.variables("secret-env") },
    installBase: installBase ? path.resolve(cwd, installBase) : undefined,
    prereqs: input.list("prereqs").map(prereqGroup),
    extraModules: input.list("extra-modules", /[\r\n]|,(?=\s*(?!v\d)[A-Za-z])/).map(extraModule),
    prereqVersions: input.choice("prereq-versions"),
    refreshPrereqs: input.choice("refresh-prereqs"),
    siblings: input.list("siblings").map(siblingFolder),
    historyUrl: input.url("history-url", cwd),
    contained: input.flag("contained"),
    installer: input.choice("installer"),
    installerVersion: semverRange("installer-version", input.text("installer-version")),
    installerUrl: input.url("installer-url", cwd),
    mirror: input.url("mirror", cwd),
    cache: input.choice("cache"),
    cacheKey: input.text("cache-key"),
    requireCommands: input.list("require-commands").map(requiredCommand),
    jobs: input.amount("jobs"),
    test: input.flag("test"),
    tests: input.list("tests", /[\r\n]/),
    testJobs: input.amount("test-jobs"),
    shard: shard(input.text("shard")),
    base: commit(input.text("base")),
    authorTests: input.flag("author-tests"),
    secondLook: input.flag("second-look"),
    coverage: coverage(input.text("coverage")),
    distcheck: input.choice("distcheck"),
    portability: input.flag("portability"),
    dependents: /^none$/i.test(input.text("dependents")) ? [] : input.list("dependents", /[\s,]/).map(dependent),
    install: input.flag("install"),
    bundle: input.flag("bundle"),
    zip: input.flag("zip"),
    timeout: input.amount("timeout"),
    failOn: input.choice("fail-on"),
    ignore: input.list("ignore", /[\r\n]|,(?![^{}\n]{0,200}\})/).map((item) => ignoreRule(item, codes)),
    annotations: input.choice("annotations"),
    outputDir: outputDir ? path.resolve(cwd, outputDir) : undefined,
    release: input.list("release").map((target) => oneOf("release", target, ["github", "pause"])),
    archives: archives ? path.resolve(cwd, archives) : undefined,
    dryRun: input.flag("dry-run"),
    githubToken: input.text("github-token"),
    pauseToken: input.text("pause-token"),
    pauseUser: input.text("pause-user"),
    pausePassword: input.text("pause-password"),
    secrets: secretsIn(raw),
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

type WithChoices = {
  [Name in InputName]: (typeof INPUTS)[Name] extends { choices: unknown } ? Name : never;
}[InputName];

class InputReader {
  constructor(private readonly raw: RawInputs) {}

  text(name: InputName): string {
    return this.raw[name]?.trim() || ((INPUTS[name] as Input).fallback ?? "");
  }

  keyword<const Word extends string>(name: InputName, words: Word[]): Word {
    return oneOf(name, this.text(name), words);
  }

  choice<Name extends WithChoices>(name: Name): (typeof INPUTS)[Name]["choices"][number] {
    return this.keyword(name, [...INPUTS[name].choices]);
  }

  /** A value is taken as it is written, with any quotes and spaces. */
  variables(name: InputName): Record<string, string> {
    const lines = (this.raw[name] ?? "").split(/\r\n?|\n/).filter((line) => !/^\s*(#|$)/.test(line));
    return Object.fromEntries(
      lines.map((line, index) => {
        const [, variable, value = ""] = /^\s*([A-Za-z_]\w*)=([^\0]*)$/.exec(line) ?? [];
        if (variable) return [variable, value];
        throw refuse(name, name === "env" ? line : `(line ${index + 1})`, "one NAME=value on each line");
      }),
    );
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

function ignoreRule(item: string, codes: string[]): { code: string; glob?: string } {
  const [, word = "", glob] = /^([^:\s]*)\s*(?::\s*(?:\.[\\/])?(.+?)[\\/]?)?$/.exec(item) ?? [];
  const code = word.toLowerCase();
  if (codes.includes(code)) return { code, glob: glob?.replaceAll("\\", "/") };
  const meant = nearestWord(word, codes);
  const { message } = refuse("ignore", item, "a finding's code, or CODE:GLOB");
  throw new BadInput(`${message}${meant ? ` Did you mean ${meant}?` : ""}`, "dist-build explain lists the codes.");
}

function shard(value: string): { index: number; total: number } | undefined {
  if (!value) return undefined;
  const [index = 0, total = 0] = /^(\d{1,4})\s*\/\s*(\d{1,4})$/.exec(value)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > total)
    throw refuse("shard", value, 'a part and the number of parts, from "1/4" to "4/4" for four');
  return total > 1 ? { index, total } : undefined;
}

function commit(value: string): string | undefined {
  if (/^-|\s/.test(value)) throw refuse("base", value, "a commit, a branch, a tag, or none");
  return /^none$/i.test(value) ? "none" : value || undefined;
}

function siblingFolder(item: string): string {
  const folder = path.posix.normalize(item.replaceAll("\\", "/")).replace(/(?<=.)\/$/, "");
  if (/^(\/|\.\.(\/|$)|[a-z]:)/i.test(folder))
    throw refuse("siblings", item, "folders in the repository, from its root");
  return folder;
}
