// Reads what a Perl file loads and runs, without running it.

import { isModuleName } from "../../system/cpan-syntax.ts";
import { moduleOfFile, perlNumber } from "../names.ts";
import { Blocks, GUARD } from "./blocks.ts";
import { argumentLoads, keywordLoads, LOADING_WORD } from "./keyword-loads.ts";
import type { Load, Scan } from "./scan.ts";
import { restOfStatement, type Token, tokenise, wordsIn } from "./tokens.ts";

const SKIPPING_MODULE = /^Test::(Requires\w*|Needs|DescribeMe|Is)\b|^Test2::Require::/;
const SKIPPING_CALL = /^((\w+::)*skip(_all)?|test_requires|test_needs)$/;
const RUNNING_CALL = /^(system|exec|readpipe|run3?|open[23]|capture[x]?|qx)$/;

/** "t/lib" and "$Bin/lib" are not the distribution's root; ".", "$Bin/.." and "$dir" may be. */
const mayBeRoot = (folder: string) => !/(^|\/)\w[\w-]*\/?$/.test(folder);

class Reader {
  readonly scan: Scan = { loads: [], packages: [], tried: new Set(), perl: 0, maySkip: false, extendsInc: false };
  private readonly blocks = new Blocks();
  /** A test may have been skipped by here: at run time, or already as it compiles. */
  private skips: "never" | "running" | "compiling" = "never";
  private readonly tried = this.scan.tried;
  private readonly used = new Set<string>();

  constructor(private readonly tokens: Token[]) {
    for (const [index, token] of tokens.entries()) {
      // A signature may end in what reads as the variable $).
      if (token.kind === "symbol" || (token.kind === "variable" && token.text === "$)"))
        this.blocks.symbol(token.text, tokens[index - 1]);
      else if (token.kind === "command") this.program(token, index);
      else if (token.text === "@INC" || token.text === "chdir") this.scan.extendsInc = true;
      else if (token.kind === "word") this.word(token, index);
      if (this.skips === "compiling") this.scan.skipLine ??= token.line;
    }
    this.scan.maySkip = this.skips !== "never";
    for (const load of this.scan.loads)
      load.optional ||= this.tried.has(load.name) && (load.lazy || this.skips !== "never");
  }

  private get block() {
    return this.blocks.current;
  }

  private rest(index: number): Token[] {
    return restOfStatement(this.tokens, index);
  }

  private word(token: Token, index: number): void {
    const { text } = token;
    const [previous, next] = [this.tokens[index - 1]?.text, this.tokens[index + 1]];
    const isName =
      previous === "sub" || (text === "skip" && (previous === "->" || previous === "{" || next?.text === "=>"));
    if (
      !isName &&
      SKIPPING_CALL.test(text) &&
      this.skips !== "compiling" &&
      !(text === "skip" && this.block.optional)
    ) {
      this.skips = this.block.begin || this.block.useSoFar ? "compiling" : "running";
    }
    if (text === "VERSION" && previous === "->") this.versionCall(index);
    if (previous === "->" || previous === "sub" || next?.text === "=>" || !next) return;
    if (GUARD.test(text)) this.block.guardedSoFar = true;
    // As in `BEGIN { print "1..0 # SKIP\n" and exit unless $ok }`.
    if (text === "exit" && this.block.begin) this.skips = "compiling";
    if (text === "sub" || (text === "method" && /^[;{}]$/.test(previous ?? ""))) {
      this.block.subSoFar = true;
      // One of a table of handlers, as in `yaml => sub { require YAML }`, runs only if it is picked.
      this.block.guardedSoFar ||=
        previous === "=>" &&
        /^[,({]$/.test(this.tokens[index - 3]?.text ?? "") &&
        this.tokens[index - 4]?.text !== "subtest";
    } else if (next.kind === "word" && this.declaresPackage(text, index)) this.scan.packages.push(next.text);
    else if (LOADING_WORD.test(text))
      for (const name of keywordLoads(this.tokens, index, this.used)) this.add("module", name, index);
    else if (/^(return|next|last|exit)$/.test(text) && this.isGuarded(index)) {
      this.blocks.mayLeaveHere();
    } else if (text === "eval") {
      for (const name of wordsIn(this.rest(index))) this.tried.add(name.replace(/(?<!\W)\W+$/, ""));
    } else if ((text === "use" || text === "no") && (previous === undefined || /^[;{}]$/.test(previous)))
      this.use(next, index);
    else if (text === "require" || text === "do") this.require(text, index);
    else if (/^(use|require)_ok$/.test(text)) this.nameOrPath(this.argument(index), index);
    else if (RUNNING_CALL.test(text)) this.program(this.argument(index), index);
    else if (text === "open") {
      const strings = this.rest(index).filter(({ kind }) => kind === "string");
      const [mode, command] = strings;
      if (mode?.text.includes("|"))
        this.program(/^(-\||\|-)/.test(mode.text) ? command : { ...mode, text: mode.text.replace("|", " ") }, index);
    }
  }

  /** `Module->VERSION(1.2)` asks for a version as `use Module 1.2` does. */
  private versionCall(index: number): void {
    const [module, , , open, given, close] = this.tokens.slice(Math.max(0, index - 2), index + 4);
    if (
      module?.kind !== "word" ||
      open?.text !== "(" ||
      close?.text !== ")" ||
      !/^v?\d[\d._]*$/.test(given?.text ?? "")
    )
      return;
    if (
      this.isGuarded(index) ||
      this.block.lazy ||
      this.skips !== "never" ||
      !/^[;{}]$/.test(this.tokens[index - 3]?.text ?? "")
    )
      return;
    const load = this.scan.loads.slice(-1000).findLast(({ name }) => name === module.text);
    if (load) this.scan.loads.push({ ...load, line: module.line, version: given?.text, imports: [] });
  }

  private declaresPackage(word: string, index: number): boolean {
    if (word !== "class" && word !== "role") return word === "package";
    const after = this.tokens[index + 2];
    return (
      /^[;{}]$/.test(this.tokens[index - 1]?.text ?? ";") &&
      (after?.kind === "number" || /^([;{:]|isa|does|extends|with)$/.test(after?.text ?? ""))
    );
  }

  private isGuarded(index: number): boolean {
    return this.block.optional || this.block.guardedSoFar || this.isConditional(index);
  }

  private isConditional(index: number): boolean {
    return this.rest(index).some(({ kind, text }) => kind === "word" && (text === "if" || text === "unless"));
  }

  /** A call's first argument, when that is a literal. */
  private argument(index: number): Token | undefined {
    const [first, second] = this.rest(index).filter(({ kind, text }) => kind !== "symbol" || !"([".includes(text));
    return first?.kind === "string" && second?.text !== "." ? first : undefined;
  }

  private use(subject: Token, index: number): void {
    if (subject.kind === "number" && this.tokens[index]?.text !== "no" && perlNumber(subject.text) > this.scan.perl)
      Object.assign(this.scan, { perl: perlNumber(subject.text), perlLine: subject.line });
    if (subject.kind !== "word" || !isModuleName(subject.text)) return;
    this.block.useSoFar = true;
    const rest = this.rest(index + 1);
    const words = wordsIn(rest);
    const load = { kind: "module", line: subject.line, optional: this.skips === "compiling", lazy: false } as const;
    const version = rest[0]?.kind === "number" && !/^(,|=>)$/.test(rest[1]?.text ?? "") ? rest[0].text : undefined;
    this.scan.loads.push({
      ...load,
      name: subject.text,
      version,
      imports: rest.length > (version ? 1 : 0) ? words : undefined,
    });
    for (const name of argumentLoads(this.tokens, index + 1)) this.scan.loads.push({ ...load, name });
    this.used.add(subject.text);
    if (SKIPPING_MODULE.test(subject.text)) this.skips = "compiling";
    if (/^(lib(::\w+)?|rlib|FindBin::libs)$/.test(subject.text)) {
      this.scan.extendsInc ||= rest.some(({ kind }) => kind !== "string" && kind !== "symbol") || words.some(mayBeRoot);
    }
  }

  private require(verb: string, index: number): void {
    const next = this.tokens[index + 1];
    const subject = next?.text === "(" ? this.tokens[index + 2] : next;
    if (verb === "require" && subject?.kind === "number") {
      if (!this.isGuarded(index) && !this.block.lazy && this.skips === "never") this.use(subject, index);
    } else if (verb === "require" && subject?.kind === "word") {
      if (!/^(\(|->)$/.test(this.tokens[index + (subject === next ? 2 : 3)]?.text ?? ""))
        this.add("module", subject, index);
    } else this.path(this.argument(index), index);
  }

  private nameOrPath(given: Token | undefined, index: number): void {
    if (given && isModuleName(given.text)) this.add("module", given, index);
    else this.path(given, index);
  }

  private path(given: Token | undefined, index: number): void {
    const file = given && { ...given, text: given.text.replace(/^\$[\w:{}]+\//, "./") };
    if (!file || !/^(\.\/)?\w[\w./-]*$/.test(file.text)) return;
    if (/^\w.*\.pm$/.test(file.text)) this.add("module", { ...file, text: moduleOfFile(file.text) }, index);
    else this.add("file", file, index);
  }

  private program(command: Token | undefined, index: number): void {
    const name = /^\s*([A-Za-z][\w.-]*)(?:\s|$)/.exec(command?.text ?? "")?.[1];
    if (command && name) this.add("program", { ...command, text: name }, index);
  }

  private add(kind: Load["kind"], subject: Token | undefined, index: number): void {
    if (!subject || (kind === "module" && !isModuleName(subject.text))) return;
    const guarded = this.isGuarded(index);
    if (guarded) this.tried.add(subject.text);
    this.scan.loads.push({
      kind,
      name: subject.text,
      line: subject.line,
      optional: guarded || this.skips !== "never",
      lazy: this.block.lazy,
    });
  }
}

export function scanPerl(source: string, tokens = tokenise(source)): Scan {
  const { scan } = new Reader(tokens);
  return { ...scan, extendsInc: scan.extendsInc || /^#!.*-I ?\.\/?(\s|$)/.test(source) };
}
