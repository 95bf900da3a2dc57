// Drops the findings that the user asked to ignore, by the `ignore` input or by a comment on their line.

import picomatch from "picomatch/posix.js";
import { nearestWord } from "../system/spelling.ts";
import { readSource } from "../system/text.ts";
import { CHANGE_CODES } from "./codes/change.ts";
import { NEIGHBOUR_CODES } from "./codes/neighbours.ts";
import { RELEASE_CODES } from "./codes/release.ts";
import { CODES, type Code } from "./codes.ts";
import { type Finding, finding, type Place, placeText } from "./finding.ts";

export interface IgnoreRule {
  code: string;
  glob?: string;
  /** Its line in the settings file, if it comes from there. */
  place?: Place;
}

/** Matches `# dist-build: ignore undeclared-prereq, core-removed` and leaves any reason that follows. */
const COMMENT = /#[ \t]*dist-build:[ \t]*ignore[ \t]+([\w-]+(?:[ \t]*,[ \t]*[\w-]+)*)/i;
const MAY_HOLD_PERL = /\.(pm|pl|PL|t|psgi)$|^(bin|scripts?)\/|(^|\/)cpanfile$/;

/** These depend on a stage that few runs have, or on chance. A run without one of them shows nothing. */
const OCCASIONAL = new Set<string>([
  ...Object.keys({ ...RELEASE_CODES, ...NEIGHBOUR_CODES, ...CHANGE_CODES }),
  ...([
    "cache-trouble",
    "unsteady-test",
    "parallel-only",
    "fails-in-parallel",
    "serial-build",
    "portability-cut-short",
    "compile-cut-short",
    "product-kept",
    "untracked-file",
  ] satisfies Code[]),
]);

const codesOn = (line = "") =>
  COMMENT.exec(line)?.[1]
    ?.toLowerCase()
    .split(/[ \t,]+/) ?? [];

export class Ignores {
  private readonly usedRules = new Set<IgnoreRule>();
  private readonly usedComments = new Set<string>();
  private readonly rules: [IgnoreRule, (file: string) => boolean][];
  private last = { file: "", lines: [""] };

  /** `dir` is the distribution's root, where the globs and the findings' paths start. */
  constructor(
    rules: IgnoreRule[],
    private readonly dir: string,
  ) {
    this.rules = rules.map((rule) => {
      const { glob } = rule;
      const matches = glob && picomatch([glob, `${glob}/**`], { dot: true });
      return [rule, (file) => !matches || file === glob || matches(file)];
    });
  }

  /** The findings that are not ignored. */
  keep(findings: readonly Finding[]): Finding[] {
    return findings.filter((item) => !this.drops(item));
  }

  /** After a run that made every check: a notice for each rule, and each comment in `files`, that dropped nothing. */
  unused(files: string[]): Finding[] {
    const notice = (text: string, code: string, place?: Place) => {
      const meant = Object.hasOwn(CODES, code) ? undefined : nearestWord(code, Object.keys(CODES));
      const message = `"${text}" matched no finding in this run.${meant ? ` Did you mean ${meant}?` : ""}`;
      return OCCASIONAL.has(code) || code === "unused-ignore" ? [] : [finding("unused-ignore", message, place)];
    };
    const ofRules = this.rules.flatMap(([rule]) =>
      this.usedRules.has(rule)
        ? []
        : notice(`ignore: ${rule.code}${rule.glob ? `:${rule.glob}` : ""}`, rule.code, rule.place),
    );
    const ofComments = files
      .filter((file) => MAY_HOLD_PERL.test(file) && COMMENT.test(readSource(this.dir, file)))
      .flatMap((file) =>
        this.linesOf(file).flatMap((text, index) => codesOn(text).map((code) => ({ file, line: index + 1, code }))),
      )
      .filter((comment) => !this.usedComments.has(`${placeText(comment)} ${comment.code}`))
      .flatMap(({ code, ...place }) => notice(`# dist-build: ignore ${code}`, code, place));
    return this.keep([...ofRules, ...ofComments]);
  }

  private drops(item: Finding): boolean {
    const { code, file = "", line } = item;
    const rules = this.rules.filter(([rule, matches]) => rule.code === code && matches(file));
    for (const [rule] of rules) this.usedRules.add(rule);
    const hasComment = Boolean(file && line && codesOn(this.linesOf(file)[line - 1]).includes(code));
    if (hasComment) this.usedComments.add(`${placeText(item)} ${code}`);
    return hasComment || rules.length > 0;
  }

  private linesOf(file: string): string[] {
    if (this.last.file !== file) this.last = { file, lines: readSource(this.dir, file).split("\n") };
    return this.last.lines;
  }
}
