// Finds the syntax in a file that Perl 5.8 lacks.

import { type Construct, releasesOf } from "./construct.ts";
import { Cursor } from "./cursor.ts";
import { patternSyntax } from "./pattern-syntax.ts";
import { pragmaSyntax } from "./pragma-syntax.ts";
import type { Scan } from "./scan.ts";
import type { Token } from "./tokens.ts";

/** Modules that may turn on features for the file that uses them. */
const SUGAR = /pragma|sense|modern|setup|strictures|feature.|policy|prelude|boilerplate|::all$|::Base$|kit$/i;

class FileCursor extends Cursor {
  private readonly imported: Set<string>;
  private readonly loaded = new Map<string, boolean>();
  readonly hasSugar: boolean;

  constructor(
    tokens: Token[],
    readonly scan: Scan,
  ) {
    super(tokens);
    this.imported = new Set(scan.loads.flatMap(({ imports = [] }) => imports.map((word) => word.replace(/^-/, ""))));
    const isPlain = scan.perl >= 5.012 || scan.loads.some(({ name }) => /^(strict|Moo|Moose)$/.test(name));
    this.hasSugar = scan.loads.some(({ name }) => SUGAR.test(name) || (!isPlain && name.includes("::")));
  }

  /** Whether the file asks for one of Perl's own features. Without that, a module may provide the same keyword. */
  enables(feature: string): boolean {
    return this.imported.has(feature) || this.imported.has(":all");
  }

  /** Whether the file loads a module whose name matches. The answer is kept, as a rule may ask at every token. */
  loads(pattern: RegExp): boolean {
    const answer = this.loaded.get(pattern.source) ?? this.scan.loads.some(({ name }) => pattern.test(name));
    this.loaded.set(pattern.source, answer);
    return answer;
  }

  next(count: number, pattern: RegExp): boolean {
    return this.isCall && pattern.test(this.ahead(count));
  }
}

/** `triggers` are the tokens at which `test` is tried. A sigil stands for any variable that has it. */
type SyntaxRule = [since: number, name: string, triggers: string, test: (at: FileCursor) => boolean, atRunTime?: true];

const RELATIONAL = "< > <= >= lt gt le ge";
const EQUALITY = "== != eq ne";

function isChained(at: FileCursor, operators: string): boolean {
  if (!at.followsValue) return false;
  let offset = 1;
  const isValue = () => /^(variable|number|string)$/.test(at.token(offset)?.kind ?? "");
  while (offset < 30 && (isValue() || /^([([{+*-]|->)$/.test(at.text(offset)) || at.text(offset - 1) === "->"))
    offset = at.past(offset);
  return offset > 1 && operators.split(" ").includes(at.text(offset));
}

/** The tokens of the signature, at `sub`. */
function signature(at: FileCursor): string {
  const open = at.text(1) === "(" ? 1 : 2;
  if (!at.isCall || at.text(open) !== "(" || !(at.enables("signatures") || at.scan.perl >= 5.036)) return "";
  return at.ahead(at.past(open) - 1);
}

function isPostfix(at: FileCursor): boolean {
  return /^(\$#\*|[$@%&*]\*|[@%] [[{])/.test(at.ahead(2));
}

/** `%h{...}`, `%$h{...}` or `%{$h}{...}`, but not the remainder of a division. */
function isPairSlice(at: FileCursor): boolean {
  if (at.followsValue || at.text(-1) === "->") return false;
  const isNamed = at.text() !== "%";
  if (!isNamed && (!at.touches(1) || !/^[${]/.test(at.text(1)))) return false;
  if (!isNamed && at.token(-1)?.kind === "word" && !/^(return|delete)$/.test(at.text(-1))) return false;
  const subscript = isNamed ? 1 : at.past(1);
  return /^[[{]$/.test(at.text(subscript)) && at.touches(subscript);
}

const isFileTest = (at: FileCursor, offset: number) =>
  at.text(offset) === "-" && /^[rwxoRWXOezsfdlpSbcugkTB]$/.test(at.text(offset + 1)) && at.touches(offset + 1);

function hasByteOrder(at: FileCursor): boolean {
  const template = at.token(at.text(1) === "(" ? 2 : 1);
  return at.isCall && template?.kind === "string" && /^[^$@#]*[silqjfdp)]!?[<>]/i.test(template.text);
}

const isAttribute = (at: FileCursor) => at.text(-1) === ":";
const inClass = (at: FileCursor) => at.enables("class") && !at.loads(/Pad|Compat/);

// biome-ignore format: one row a rule
const RULES: SyntaxRule[] = [
  [5.010, "The // operator", "//", () => true],
  [5.010, "The ~~ operator", "~~", (at) => at.followsValue && !/^(printf?|say)$/.test(at.text(-2))],
  [5.010, "A state variable", "state", (at) => at.next(2, /^[$@%]\w+ [=;]$/)],
  [5.010, "A UNITCHECK block", "UNITCHECK", (at) => at.next(1, /^\{/)],
  [5.010, "A stack of file tests", "-", (at) => !at.followsValue && isFileTest(at, 0) && isFileTest(at, 2) && at.text(4) !== "=>"],
  [5.010, "A byte order in a pack template", "pack unpack", hasByteOrder, true],
  [5.010, "The hash of named captures", "$", (at) => /^\$[+-]$/.test(at.text()) && at.text(1) === "{" && at.touches(1), true],
  [5.012, "A version after a package's name", "package", (at) => at.startsStatement && at.token(2)?.kind === "number"],
  [5.012, "The ... statement", "...", (at) => at.startsStatement && /^[;}]$/.test(at.text(1))],
  [5.012, "each, keys or values on an array", "each keys values", (at) => at.next(2, /^(\( )?@/)],
  [5.012, "delete local", "delete", (at) => at.next(1, /^local$/)],
  [5.014, "A package block", "package", (at) => at.startsStatement && at.next(3, /^\w\S* (v?\d\S* )?\{/)],
  [5.016, "A feature's keyword after CORE::", "CORE::say CORE::state CORE::given CORE::fc CORE::evalbytes CORE::__SUB__", (at) => at.isCall],
  [5.016, "A sub in the CORE package", "&", (at) => /^&CORE::\w+$/.test(at.text()) && at.text(-1) !== "defined", true],
  [5.018, "A lexical sub", "my state", (at) => at.next(2, /^sub \w/)],
  [5.020, "A signature", "sub", (at) => signature(at) !== ""],
  [5.020, "Postfix dereferencing", "->", isPostfix],
  [5.020, "A key/value slice", "%", isPairSlice],
  [5.020, "The :prototype attribute", "prototype", (at) => isAttribute(at) && at.token(1)?.kind === "prototype" && at.touches(1)],
  [5.022, "The <<>> operator", "<<>>", () => true],
  [5.022, "The :const attribute", "const", (at) => isAttribute(at) && at.text(1) === "{"],
  [5.024, "Postfix dereferencing", "->", (at) => isPostfix(at) && !at.enables("postderef") && !at.hasSugar],
  [5.026, "A lexical sub", "my state", (at) => at.next(2, /^sub \w/) && !at.enables("lexical_subs") && !at.hasSugar],
  [5.028, "Initialising a state array or hash", "state", (at) => at.next(2, /^[@%]\w+ =$/)],
  [5.028, "delete on a key/value slice", "delete", (at) => at.next(2, /^(\( )?%/)],
  [5.032, "A chained comparison", RELATIONAL, (at) => isChained(at, RELATIONAL)],
  [5.032, "A chained comparison", EQUALITY, (at) => isChained(at, EQUALITY)],
  [5.036, "A loop over several values at a time", "for foreach", (at) => at.startsStatement && at.next(2, /^my \($/)],
  [5.036, "A finally block", "finally", (at) => at.enables("try") && at.text(-1) === "}" && !at.loads(/Try|Keyword/)],
  [5.038, "A //= or ||= default in a signature", "sub", (at) => /[(,] \$\w+ (\/\/|\|\|) =/.test(signature(at))],
  [5.040, "The ^^ operator", "^^", (at) => at.followsValue],
  [5.040, "__CLASS__", "__CLASS__", inClass],
  [5.040, "The :reader attribute", "reader", (at) => isAttribute(at) && inClass(at)],
  [5.042, "The ^^= operator", "^^", (at) => at.followsValue && at.text(1) === "="],
  [5.042, "The :writer attribute", "writer", (at) => isAttribute(at) && inClass(at)],
  [5.042, "A lexical method", "my", (at) => at.next(2, /^method \w/) && inClass(at)],
  [5.042, "The ->& operator", "->", (at) => /^&\w/.test(at.text(1)) && !at.loads(/Pad/)],
];

/** An older Perl compiles these, and does nearly the same. */
const IGNORED = new Set(["delete local", "The /xx flag", "The re option 'strict'"]);

/** The newest first, so that of two rules with one name the more exact counts. */
const RULES_AT = new Map<string, SyntaxRule[]>();
for (const rule of RULES.toReversed())
  for (const trigger of rule[2].split(" ")) RULES_AT.set(trigger, [...(RULES_AT.get(trigger) ?? []), rule]);

// biome-ignore format: one row a release
const VARIABLES = releasesOf({
  5.010: "PREMATCH MATCH POSTMATCH",
  5.014: "GLOBAL_PHASE",
  5.018: "LAST_FH",
  5.026: "CAPTURE CAPTURE_ALL",
  5.038: "LAST_SUCCESSFUL_PATTERN HOOK",
});

type Found = Omit<Construct, "line">;

/** An older Perl has these as undefined, which code may well expect. */
function caretVariable(at: FileCursor): Found[] {
  const since = at.text(-1) === "^" && at.text(-2) === "{" ? VARIABLES.get(at.text()) : undefined;
  if (!since) return [];
  const isTested = (index: number) =>
    at.tokens.slice(Math.max(0, index - 5), index + 3).some(({ text }) => /^(defined|&&|\|\||\?|and)$/.test(text));
  const expected = at.tokens.some(({ text }, index) => text === at.text() && isTested(index));
  return expected ? [] : [{ since, name: `The variable ^${at.text()}`, atRunTime: true }];
}

function literalSyntax({ kind, text, quote }: Token, at: FileCursor): Found[] {
  const found = (since: number, name: string) => [{ since, name }];
  if (kind === "number" && /^0o/i.test(text)) return found(5.034, "The 0o prefix");
  if (kind === "number" && /^0x.*p/i.test(text)) return found(5.022, "A hexadecimal fraction");
  if (kind === "prototype" && text.includes("+")) return found(5.014, "The + prototype");
  if (kind === "prototype" && /(?<![$@])_/.test(text)) return found(5.01, "The _ prototype");
  if (quote === "<<~") return found(5.026, "An indented here-document");
  if ((quote !== '"' && quote !== "qq") || !text.includes("\\")) return [];
  const escapes = text.replaceAll("\\\\", "");
  if (escapes.includes("\\o{")) return found(5.014, "The \\o{} escape");
  const lacksNames = () => !at.hasSugar && !at.loads(/^charnames$/);
  return /\\N\{(?!U\+)/.test(escapes) && lacksNames() ? found(5.016, "\\N{NAME} without `use charnames`") : [];
}

/** The first use of each construct. A keyword that needs a feature is found at the pragma that turns it on. */
export function newerSyntax(tokens: Token[], scan: Scan): Construct[] {
  const found = new Map<string, Construct>();
  const at = new FileCursor(tokens, scan);
  function add(construct: Construct): void {
    const first = found.get(construct.name) ?? construct;
    if (construct.atRunTime && [1, 2, 3, 4, 5, 6, 7, 8].some((back) => at.text(-back) === "eval"))
      first.isProbed = true;
    found.set(construct.name, first);
  }
  const variables = new Set<string>();
  for (const [index, token] of tokens.entries()) {
    const { kind, text, line } = token;
    at.index = index;
    if (kind === "pattern") patternSyntax(token).forEach(add);
    else if (token.quote || kind === "number") for (const each of literalSyntax(token, at)) add({ ...each, line });
    else if (VARIABLES.has(text) && !variables.has(text) && at.text(-1) === "^") {
      variables.add(text);
      for (const each of caretVariable(at)) add({ ...each, line });
    } else {
      for (const [since, name, , test, atRunTime] of RULES_AT.get(kind === "variable" ? text.charAt(0) : text) ?? [])
        if ((atRunTime || !found.has(name)) && test(at)) add({ since, name, line, atRunTime });
    }
  }
  scan.loads.flatMap(pragmaSyntax).forEach(add);
  return [...found.values()]
    .map((each) => ({ ...each, isMild: IGNORED.has(each.name) }))
    .sort((a, b) => a.line - b.line);
}
