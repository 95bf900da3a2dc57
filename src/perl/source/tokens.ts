// Splits Perl source into tokens.

/** Enough of Perl's syntax to tell code from comments, POD, strings and patterns. */
export interface Token {
  kind: "word" | "string" | "command" | "pattern" | "variable" | "number" | "symbol";
  /** Of a string or a command, what stands between the quotes. */
  text: string;
  line: number;
}

type Read = [Token["kind"], string];

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}", "<": ">" };
const QUOTING = /^(q[qwrx]?|[msy]|tr)$/;
const BEFORE_PATTERN = /^(split|grep|map|if|elsif|unless|while|until|when|and|or|not|return|ok|x)$/;

const BLANK = /[^\S\n]+|#.*/y;
const HEREDOC = /<<(~?)(?:[ \t]*"([^"\n]*)"|[ \t]*'([^'\n]*)'|\\?([A-Za-z_]\w*))/y;
const VARIABLE = /(?:\$#|[$@])\$*(?:[\w:]+|(?=\{))|\$\^\w|\$[^\s\w{}]|[%&*][A-Za-z_][\w:]*/y;
const NUMBER = /v?\d[\d._]*(?!\w)/y;
const WORD = /\w+(?:::\w*)*/y;
const SYMBOL = /->|=>|&&|\|\||\/\/|\+\+|--|[\s\S]/y;
const DELIMITER = /#|\s*(?!=>)[^\w\s#,;)}]|,(?=\S)/y;

class Scanner {
  readonly tokens: Token[] = [];
  private at = 0;
  private line = 1;
  private heredocs: { end: string; indented: boolean }[] = [];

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

  private moveTo(end: number): void {
    for (; this.at < Math.min(end, this.source.length); this.at++) if (this.source[this.at] === "\n") this.line++;
  }

  private skipLinesUntil(isLast: (row: string) => boolean): void {
    while (this.at < this.source.length) if (isLast(this.take(/([^\n]*)\n?/y)?.[1] ?? "")) return;
  }

  private skipPod(): void {
    while (/^=[A-Za-z]/.test(this.source.slice(this.at, this.at + 2)))
      this.skipLinesUntil((row) => /^=cut\b/.test(row));
  }

  /** Reads to the end of a quote whose opening delimiter was just taken. */
  private quoted(open: string): string {
    const close = CLOSERS[open] ?? open;
    const start = this.at;
    let end = start;
    for (let depth = 1; end < this.source.length; end++) {
      const char = this.source[end];
      if (char === "\\") end++;
      else if (char === close && --depth === 0) break;
      else if (char === open && open !== close) depth++;
    }
    this.moveTo(end + 1);
    return this.source.slice(start, end);
  }

  private expectsTerm(): boolean {
    const { kind = "symbol", text = ";" } = this.tokens.at(-1) ?? {};
    return kind === "symbol" ? !/^([)\]}]|\+\+|--)$/.test(text) : kind === "word" && BEFORE_PATTERN.test(text);
  }

  private step(): void {
    const { line } = this;
    if (this.source[this.at] === "\n") {
      this.moveTo(this.at + 1);
      for (const { end, indented } of this.heredocs.splice(0))
        this.skipLinesUntil((row) => (indented ? row.trim() : row) === end);
      this.skipPod();
    } else if (!this.take(BLANK)) {
      const [kind, text] = this.literal() ?? this.bare();
      if (kind === "word" && /^__(END|DATA)__$/.test(text)) this.at = this.source.length;
      else this.tokens.push({ kind, text, line });
    }
  }

  private literal(): Read | undefined {
    const char = this.source[this.at] ?? "";
    if ("'\"`".includes(char) || (char === "/" && this.expectsTerm())) {
      this.at++;
      const text = this.quoted(char);
      if (char === "/") this.take(/[a-z]*/y);
      return [char === "`" ? "command" : char === "/" ? "pattern" : "string", text];
    }
    const heredoc = this.take(HEREDOC);
    if (!heredoc) return undefined;
    this.heredocs.push({ end: heredoc[2] ?? heredoc[3] ?? heredoc[4] ?? "", indented: heredoc[1] === "~" });
    return ["string", ""];
  }

  private bare(): Read {
    const variable = this.take(VARIABLE)?.[0];
    if (variable) return ["variable", variable];
    const number = this.take(NUMBER)?.[0];
    if (number) return ["number", number];
    const word = this.take(WORD)?.[0];
    if (!word) return ["symbol", this.take(SYMBOL)?.[0] ?? ""];
    const isName =
      /^(->|sub)$/.test(this.tokens.at(-1)?.text ?? "") || (word === "s" && this.source[this.at - 2] === "-");
    const open = QUOTING.test(word) && !isName ? this.take(DELIMITER)?.[0].trim() : undefined;
    if (!open) return ["word", word];

    const text = this.quoted(open);
    if (/^([sy]|tr)$/.test(word)) this.quoted(CLOSERS[open] ? (this.take(/\s*(\S)/y)?.[1] ?? open) : open);
    const kind = word === "qx" ? "command" : /^q[qw]?$/.test(word) ? "string" : "pattern";
    if (kind === "pattern") this.take(/[a-z]*/y);
    return [kind, text];
  }
}

export const tokenise = (source: string): Token[] => new Scanner(source).tokens;
