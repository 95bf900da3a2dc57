// Splits Perl source into tokens.

/** Enough of Perl's syntax to tell code from comments, POD, strings and patterns. */
export interface Token {
  kind: "word" | "string" | "command" | "pattern" | "prototype" | "variable" | "number" | "symbol";
  /** Of anything quoted, what stands between the quotes. A here-document's text is left out. */
  text: string;
  line: number;
  /** Where it begins and ends in the source, with its quotes. */
  start: number;
  end: number;
  /** Whether blanks or a comment come before it. */
  spaced: boolean;
  /** How it is quoted: `'`, `"`, `/`, `qw`, `s`, `tr`, `<<`, `<<~`, or `<` for readline and glob. */
  quote?: string;
  /** The letters after a pattern. */
  flags?: string;
}

type Read = Omit<Token, "line" | "start" | "end" | "spaced">;

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}", "<": ">" };
const SIGILS = new Set("$@%&*");
const QUOTING = /^(q[qwrx]?|[msy]|tr)$/;
const BEFORE_TERM = /^(split|grep|map|if|elsif|unless|while|until|when|for|foreach|and|x?or|not|return|ok|x)$/;
/** Lower-case functions that usually stand alone, so that a slash after one divides. */
const NO_ARGUMENT = /^(time|times|shift|pop|length|rand|wantarray|pi)$/;
const BEFORE_BLOCK = /^(else|continue|map|grep|sort|BEGIN|END|INIT|CHECK)$/;

const BLANK = /[^\S\n]+|#.*/y;
const QUOTED_TAG = String.raw`[ \t]*(?<quote>["'\x60])(?<quoted>.*?)\k<quote>`;
/** Matches `<<END`, `<<~"END"` and `<< 'END'`. */
const HEREDOC = new RegExp(String.raw`<<(?<indented>~?)(?:${QUOTED_TAG}|\\?(?<bare>[A-Za-z_]\w*))`, "y");
const NAMED = String.raw`(?:\$#|[$@])\$*(?:(?:\w|::)+|(?=\{))`;
const PUNCTUATION = String.raw`\$\^\w|\$[^\s\w{}]`;
/** Matches `$$name`, `$#{`, `$^O`, `$]` and `%Foo::table`. */
const VARIABLE = new RegExp(String.raw`${NAMED}|${PUNCTUATION}|[%&*][A-Za-z_](?:\w|::)*`, "y");
const POSTFIX = /\$#\*|[$@%&*]\*/y;
const HEX_FLOAT = String.raw`0x[\da-f_]+(?:\.[\da-f_]*)?p[+-]?\d+`;
/** Matches `0x1.8p3`, `0o17`, `v5.10.1` and `1e5`. */
const NUMBER = new RegExp(String.raw`(?:${HEX_FLOAT}|0[xob][\da-f_]+|v?\d[\d._]*(?:e[+-]?\d+)?)(?!\w)`, "iy");
const WORD = /isn't\b|\w+(?:::\w*)*/y;
const SYMBOL = /<<>>|<=>|\.\.\.?|->|=>|[=!][=~]|[<>]=|([&|/+\-~^<>])\1|[\s\S]/y;
const DELIMITER = /#|\s*(?!=>)[^\w\s#,;)}]|[,;](?=\S)/y;
const SECOND_DELIMITER = /(?:\s*\s#.*)*\s*(\S|$)/y;
const PROTOTYPE = /\(([\s$@%&*;\\[\]_+]*)\)/y;
const READLINE = /<(\$?[\w:]*)>/y;
const GLOB = /<([^<>=\n][^<>\n]{0,200})>/y;
const FORMAT = /(?:[ \t]+[\w:]+)?[ \t]*=[ \t]*\n/y;

class Scanner {
  readonly tokens: Token[] = [];
  private at = 0;
  private line = 1;
  private spaced = false;
  private heredocs: { end: string; indented: boolean }[] = [];
  /** For each open brace, and for the last one closed, whether a statement or a list may follow its end. */
  private readonly blocks: boolean[] = [];
  private closedBlock = false;

  constructor(private readonly source: string) {
    this.skipPod();
    while (this.at < source.length) this.step();
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source);
    if (match) this.moveTo(pattern.lastIndex);
    return match;
  }

  /** Takes what holds no line end, which is most tokens, and so counts none. */
  private takeInLine(pattern: RegExp): string | undefined {
    const start = this.at;
    pattern.lastIndex = start;
    if (!pattern.test(this.source)) return undefined;
    this.at = pattern.lastIndex;
    return this.source.slice(start, this.at);
  }

  private moveTo(end: number): void {
    for (; this.at < Math.min(end, this.source.length); this.at++) if (this.source[this.at] === "\n") this.line++;
  }

  /** The text of the token that many places back, unless it is quoted. */
  private before(places = 1): string {
    const token = this.tokens[this.tokens.length - places];
    return token ? (token.quote ? "" : token.text) : ";";
  }

  private skipLinesUntil(isLast: (row: string) => boolean): void {
    while (this.at < this.source.length) if (isLast(this.take(/([^\n]*)\n?/y)?.[1] ?? "")) return;
  }

  private skipPod(): void {
    while (this.source[this.at] === "=" && /[A-Za-z]/.test(this.source[this.at + 1] ?? ""))
      this.skipLinesUntil((row) => /^=cut\b/.test(row));
  }

  /** Reads to the end of a quote whose opening delimiter was just taken. */
  private quoted(open: string): string {
    const close = CLOSERS[open] ?? open;
    const start = this.at;
    let end = start;
    for (let depth = 1; end < this.source.length; end++) {
      const char = this.source[end];
      if (char === close && --depth === 0) break;
      if (char === "\\") end++;
      else if (char === open && open !== close) depth++;
    }
    this.moveTo(end + 1);
    return this.source.slice(start, end);
  }

  private expectsTerm(): boolean {
    const { kind = "symbol", text = ";" } = this.tokens.at(-1) ?? {};
    if (kind === "symbol" && text === "}") return this.closedBlock && !this.source.startsWith("//", this.at);
    if (kind === "symbol") return !/^([)\]]|\+\+|--)$/.test(text);
    if (kind !== "word" || this.before(2) === "->") return false;
    // As people write it, `like /x/` passes a pattern and `size / 2` divides.
    const looksLikeArgument = this.spaced && /[^\s=/\d]/.test(this.source[this.at + 1] ?? "");
    return BEFORE_TERM.test(text) || (looksLikeArgument && /^[a-z_]+$/.test(text) && !NO_ARGUMENT.test(text));
  }

  private step(): void {
    const { line, at: start } = this;
    const char = this.source.charAt(this.at);
    if (char === "\n") {
      this.moveTo(this.at + 1);
      for (const { end, indented } of this.heredocs.splice(0))
        this.skipLinesUntil((row) => (indented ? row.trim() : row) === end);
      this.skipPod();
      this.spaced = true;
    } else if ((char <= " " || char === "#") && this.takeInLine(BLANK)) this.spaced = true;
    else {
      const { kind, text, quote, flags } = this.literal(char) ?? this.bare(char);
      if (kind === "symbol") this.trackBraces(text);
      if (kind === "word" && (text === "__END__" || text === "__DATA__")) this.at = this.source.length;
      else if (kind === "word" && text === "format" && /^[;{}]$/.test(this.before()) && this.take(FORMAT))
        this.skipLinesUntil((row) => row.trimEnd() === ".");
      else this.tokens.push({ kind, text, line, start, end: this.at, spaced: this.spaced, quote, flags });
      this.spaced = false;
    }
  }

  private trackBraces(symbol: string): void {
    if (symbol === "}") this.closedBlock = this.blocks.pop() ?? false;
    if (symbol !== "{") return;
    const previous = this.before();
    const startsStatement = previous === ";" || (previous === "}" && this.closedBlock);
    this.blocks.push(startsStatement || previous === ")" || BEFORE_BLOCK.test(previous) || this.before(2) === "sub");
  }

  private literal(char: string): Read | undefined {
    if (char === "<") return this.angled();
    if (char === "(" && (this.before() === "sub" || this.before(2) === "sub" || this.before() === "prototype")) {
      const text = this.take(PROTOTYPE)?.[1];
      return text === undefined ? undefined : { kind: "prototype", text, quote: "(" };
    }
    if (!"'\"`".includes(char) && !(char === "/" && this.expectsTerm())) return undefined;
    this.at++;
    const text = this.quoted(char);
    if (char === "/") return { kind: "pattern", text, quote: char, flags: this.take(/[a-z]*/y)?.[0] };
    return { kind: char === "`" ? "command" : "string", text, quote: char };
  }

  private angled(): Read | undefined {
    const heredoc = this.tokens.at(-1)?.kind === "number" ? undefined : this.take(HEREDOC)?.groups;
    if (heredoc) {
      this.heredocs.push({ end: heredoc.quoted ?? heredoc.bare ?? "", indented: heredoc.indented === "~" });
      return { kind: "string", text: "", quote: `<<${heredoc.indented}` };
    }
    const text = (this.take(READLINE) ?? (this.expectsTerm() ? this.take(GLOB) : null))?.[1];
    return text === undefined ? undefined : { kind: "pattern", text, quote: "<" };
  }

  private bare(char: string): Read {
    const isPostfix = SIGILS.has(char) && this.before() === "->";
    const variable = SIGILS.has(char) && ((isPostfix && this.takeInLine(POSTFIX)) || this.takeInLine(VARIABLE));
    if (variable) return { kind: "variable", text: variable };
    const number = ((char >= "0" && char <= "9") || char === "v") && this.takeInLine(NUMBER);
    if (number) return { kind: "number", text: number };
    const word = this.takeInLine(WORD);
    if (!word) return { kind: "symbol", text: this.takeInLine(SYMBOL) ?? "" };
    if (!QUOTING.test(word)) return { kind: "word", text: word };
    const isName = /^(->|sub|method)$/.test(this.before()) || (word === "s" && this.source[this.at - 2] === "-");
    const open = isName ? undefined : this.take(DELIMITER)?.[0].trim();
    if (!open) return { kind: "word", text: word };

    const text = this.quoted(open);
    if (/^([sy]|tr)$/.test(word)) this.quoted(CLOSERS[open] ? this.take(SECOND_DELIMITER)?.[1] || open : open);
    if (/^q[qwx]?$/.test(word)) return { kind: word === "qx" ? "command" : "string", text, quote: word };
    return { kind: "pattern", text, quote: word, flags: this.take(/[a-z]*/y)?.[0] };
  }
}

export const tokenise = (source: string): Token[] => new Scanner(source).tokens;

/** The names and other words in a list such as `qw(a b), 'c', -d`. */
export const wordsIn = (tokens: Token[]): string[] =>
  tokens.flatMap(({ kind, text }) => (kind === "string" || kind === "word" ? (text.match(/[^\s,]+/g) ?? []) : []));

/** What follows the token at `index` in its statement, as far as that is simple. */
export function restOfStatement(tokens: Token[], index: number): Token[] {
  const isEnd = (token?: Token) => !token || (token.kind === "symbol" && (token.text === ";" || token.text === "}"));
  let end = index + 1;
  while (end < index + 60 && !isEnd(tokens[end])) end++;
  return tokens.slice(index + 1, end);
}
