// Reads what a Perl file loads and runs, without running it.

import { isModuleName } from "../../system/cpan-syntax.ts";
import { moduleOfFile, perlNumber } from "../names.ts";
import { type Token, tokenise } from "./tokens.ts";

export interface Load {
  /** A module by its name, a file by its path, or a program that is run. */
  kind: "module" | "file" | "program";
  name: string;
  line: number;
  /** The code goes on without it, or reaches it only sometimes. */
  optional: boolean;
  /** Loaded only when a sub is called. */
  lazy: boolean;
}

/** What one Perl file loads, read without running it. */
export interface Scan {
  loads: Load[];
  packages: string[];
  /** From its own `use 5.010`. */
  perl: number;
  /** It changes @INC in a way that may bring in the distribution's root. */
  extendsInc: boolean;
}

interface Block {
  optional: boolean;
  lazy: boolean;
  begin: boolean;
  /** The statement that is being read has had a condition, an eval or a `sub`. */
  guardedSoFar: boolean;
  subSoFar: boolean;
  parens: number;
  /** Not a subscript or an anonymous hash. */
  isCode: boolean;
}

const OUTERMOST: Block = {
  optional: false,
  lazy: false,
  begin: false,
  guardedSoFar: false,
  subSoFar: false,
  parens: 0,
  isCode: true,
};

const GUARD =
  /^(if|elsif|else|unless|while|when|and|or|&&|\|\||\/\/|\?|eval|try|catch|SKIP|TODO|exception|lives|dies\w*|throws_ok)$/;
const SKIPPING_MODULE = /^Test::(Requires\w*|Needs|DescribeMe|Is)\b|^Test2::Require::/;
const SKIPPING_CALL = /^((\w+::)*skip(_all)?|test_requires|test_needs)$/;
const RUNNING_CALL = /^(system|exec|readpipe|run3?|open[23]|capture[x]?|qx)$/;

const wordsIn = (tokens: Token[]) =>
  tokens.flatMap(({ kind, text }) => (kind === "string" || kind === "word" ? (text.match(/[^\s,]+/g) ?? []) : []));

/** "t/lib" and "$Bin/lib" are not the distribution's root; ".", "$Bin/.." and "$dir" may be. */
const mayBeRoot = (folder: string) => !/(^|\/)\w[\w-]*\/?$/.test(folder);

class Reader {
  readonly scan: Scan = { loads: [], packages: [], perl: 0, extendsInc: false };
  private readonly outer: Block[] = [];
  private block = { ...OUTERMOST };
  /** A test may have been skipped by here: at run time, or already as it compiles. */
  private skips: "never" | "running" | "compiling" = "never";
  /** Modules that the file tries somewhere, and so knows may be absent. */
  private readonly tried = new Set<string>();

  constructor(private readonly tokens: Token[]) {
    for (const [index, token] of tokens.entries()) {
      // A prototype may end in what reads as the variable $).
      if (token.kind === "symbol" || (token.kind === "variable" && token.text === "$)"))
        this.symbol(token.text, tokens[index - 1]);
      else if (token.kind === "command") this.program(token, index);
      else if (token.text === "@INC" || token.text === "chdir") this.scan.extendsInc = true;
      else if (token.kind === "word") this.word(token, index);
    }
    for (const load of this.scan.loads)
      load.optional ||= this.tried.has(load.name) && (load.lazy || this.skips !== "never");
  }

  /** The rest of the statement, as far as it is simple. */
  private rest(index: number): Token[] {
    const ahead = this.tokens.slice(index + 1, index + 60);
    const end = ahead.findIndex(({ kind, text }) => kind === "symbol" && (text === ";" || text === "}"));
    return end < 0 ? ahead : ahead.slice(0, end);
  }

  private symbol(text: string, previous?: Token): void {
    const { block } = this;
    const endStatement = () => Object.assign(this.block, { guardedSoFar: false, subSoFar: false, parens: 0 });
    if (text === "{") {
      this.outer.push(block);
      const [optional, lazy] = [block.optional || block.guardedSoFar, block.lazy || block.subSoFar];
      const isCode =
        previous?.kind === "word" ? !/^(do|grep|map)$/.test(previous.text) : /^\$?[):;]$/.test(previous?.text ?? ";");
      this.block = { ...OUTERMOST, optional, lazy, begin: block.begin || previous?.text === "BEGIN", isCode };
    } else if (text === "}") {
      this.block = this.outer.pop() ?? block;
      // After a subscript, or a block within a condition, the statement goes on.
      if (block.isCode && this.block.parens <= 0) endStatement();
    } else if (text === ";") endStatement();
    else if (text === "(") block.parens++;
    else if (text.endsWith(")")) block.parens--;
    else if (GUARD.test(text)) block.guardedSoFar = true;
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
      this.skips = this.block.begin || this.tokens[index - 2]?.text === "use" ? "compiling" : "running";
    }
    if (previous === "->" || previous === "sub" || next?.text === "=>" || !next) return;
    if (GUARD.test(text)) this.block.guardedSoFar = true;
    if (text === "sub") {
      this.block.subSoFar = true;
      // One of a table of handlers, as in `yaml => sub { require YAML }`, runs only if it is picked.
      this.block.guardedSoFar ||=
        previous === "=>" &&
        /^[,({]$/.test(this.tokens[index - 3]?.text ?? "") &&
        this.tokens[index - 4]?.text !== "subtest";
    } else if (text === "package" && next.kind === "word") this.scan.packages.push(next.text);
    else if (
      /^(return|next|last|exit)$/.test(text) &&
      (this.block.guardedSoFar || this.block.optional || this.isConditional(index))
    ) {
      // What follows an early way out is not always reached.
      for (const block of [this.block, ...this.outer]) if (block.lazy === this.block.lazy) block.optional = true;
    } else if (text === "eval") {
      for (const name of wordsIn(this.rest(index))) this.tried.add(name.replace(/\W+$/, ""));
    } else if ((text === "use" || text === "no") && (previous === undefined || /^[;{}]$/.test(previous)))
      this.use(next, index);
    else if (text === "require" || text === "do") this.require(text, index);
    else if (/^(use|require)_ok$/.test(text)) this.add("module", this.argument(index), index);
    else if (RUNNING_CALL.test(text)) this.program(this.argument(index), index);
    else if (text === "open") {
      const strings = this.rest(index).filter(({ kind }) => kind === "string");
      const [mode, command] = strings;
      if (mode?.text.includes("|"))
        this.program(/^(-\||\|-)/.test(mode.text) ? command : { ...mode, text: mode.text.replace("|", " ") }, index);
    }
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
    if (subject.kind === "number") this.scan.perl = Math.max(this.scan.perl, perlNumber(subject.text) || 0);
    if (subject.kind !== "word") return;
    const rest = this.rest(index + 1);
    const words = wordsIn(rest);
    const inherits = /^(parent|base)$/.test(subject.text) && !words.some((word) => word.endsWith("norequire"));
    const optional = this.skips === "compiling";
    for (const name of [subject.text, ...(inherits ? words : [])].filter(isModuleName)) {
      this.scan.loads.push({ kind: "module", name, line: subject.line, optional, lazy: false });
    }
    if (SKIPPING_MODULE.test(subject.text)) this.skips = "compiling";
    if (/^(lib(::\w+)?|rlib|FindBin::libs)$/.test(subject.text)) {
      this.scan.extendsInc ||= rest.some(({ kind }) => kind !== "string" && kind !== "symbol") || words.some(mayBeRoot);
    }
  }

  private require(verb: string, index: number): void {
    const next = this.tokens[index + 1];
    const subject = next?.text === "(" ? this.tokens[index + 2] : next;
    if (verb === "require" && subject?.kind === "number" && !this.block.optional) this.use(subject, index);
    else if (verb === "require" && subject?.kind === "word") {
      if (!/^(\(|->)$/.test(this.tokens[index + (subject === next ? 2 : 3)]?.text ?? ""))
        this.add("module", subject, index);
    } else {
      const given = this.argument(index);
      const file = given && { ...given, text: given.text.replace(/^\$[\w:{}]+\//, "./") };
      if (!file || !/^(\.\/)?\w[\w./-]*$/.test(file.text)) return;
      if (/^\w.*\.pm$/.test(file.text)) this.add("module", { ...file, text: moduleOfFile(file.text) }, index);
      else this.add("file", file, index);
    }
  }

  private program(command: Token | undefined, index: number): void {
    const name = /^\s*([A-Za-z][\w.-]*)(?:\s|$)/.exec(command?.text ?? "")?.[1];
    if (command && name) this.add("program", { ...command, text: name }, index);
  }

  private add(kind: Load["kind"], subject: Token | undefined, index: number): void {
    if (!subject || (kind === "module" && !isModuleName(subject.text))) return;
    const { block } = this;
    const guarded = block.optional || block.guardedSoFar || this.isConditional(index);
    if (guarded) this.tried.add(subject.text);
    this.scan.loads.push({
      kind,
      name: subject.text,
      line: subject.line,
      optional: guarded || this.skips !== "never",
      lazy: block.lazy,
    });
  }
}

export function scanPerl(source: string): Scan {
  const { scan } = new Reader(tokenise(source));
  return { ...scan, extendsInc: scan.extendsInc || /^#!.*-I ?\.\/?(\s|$)/.test(source) };
}
