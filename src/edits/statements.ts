// Edits the files that declare each prerequisite in a statement: cpanfile, and Module::Install's Makefile.PL.

import type { Declaration, PrereqPhase } from "../findings/fix.ts";
import { type Token, tokenise } from "../perl/source/tokens.ts";
import { deeper, isName, isSymbol, quoteOf, raised, statementsOf, versionText } from "./perl-lists.ts";
import { INSTALLED_BY } from "./phases.ts";
import { appended, endsLine, gapAfter, leadOf, lineAbove, lineBelow, placeAmong, splice, startsLine } from "./style.ts";

/** A statement such as `requires 'Carp', '1.2';` that every user's machine runs. */
interface Requires {
  phase: string;
  word: Token;
  name: Token;
  /** The comma or arrow before the version. */
  separator?: Token;
  version?: Token;
  hasParentheses: boolean;
  last: Token;
}

const wordFor = (phase: PrereqPhase) => (phase === "runtime" ? "requires" : `${phase}_requires`);

/** `inBlock` is the phase of the `on` block that holds the tokens. */
function requiresIn(tokens: Token[], inBlock = "runtime"): Requires[] {
  return statementsOf(tokens).flatMap((statement): Requires[] => {
    const [word, ...rest] = statement.filter((token) => !isSymbol(token, "(", ")", ";"));
    const [name, separator, version] = rest;
    const last = statement.at(-1);
    if (!word || !name || !last || !isName(name)) return [];
    if (word.text === "on" && version?.text === "sub" && isSymbol(rest.at(-1), "}")) {
      const [open, close] = [statement.indexOf(version) + 1, statement.findLastIndex((token) => isSymbol(token, "}"))];
      return requiresIn(statement.slice(open + 1, close), name.text);
    }
    const match = /^(?:(configure|build|test)_)?requires$/.exec(word.text);
    const isPlain = rest.length === 1 || (rest.length === 3 && isSymbol(separator, ",", "=>"));
    const hasParentheses = isSymbol(statement[1], "(");
    return match && isPlain
      ? [{ phase: match[1] ?? inBlock, word, name, separator, version, hasParentheses, last }]
      : [];
  });
}

/** A statement in the style of `model`. Its `neighbours` show how a version is written. */
function statementLike(
  text: string,
  word: string,
  { module, version }: Declaration,
  neighbours: Requires[],
  model?: Requires,
) {
  const quote = quoteOf([model?.name, ...neighbours.map(({ name }) => name)]);
  const opening = model ? text.slice(model.word.end, model.name.start) : " ";
  const head = `${word}${word === model?.word.text ? opening : opening.replace(/^\s+/, " ")}${quote}${module}${quote}`;
  const closing = model?.hasParentheses ? `${opening.endsWith(" ") ? " " : ""});` : ";";
  const versioned = neighbours.filter((each) => each.version);
  const writesZero = versioned.some((each) => each.version?.text === "0") && versioned.length === neighbours.length;
  if (!version && !writesZero) return head + closing;

  const isArrow = versioned.at(-1)?.separator?.text === "=>";
  const heads = versioned.map((each) => text.slice(each.word.start, (isArrow ? each.separator : each.version)?.start));
  const between = isArrow ? `${gapAfter(head, heads)}=> ` : `,${gapAfter(`${head},`, heads)}`;
  const versions = versioned.map((each) => each.version);
  return head + between + versionText(version ?? "0", versions, quote) + closing;
}

/** Adds a statement after the one that ends with `last`, or before it. */
function beside(text: string, first: Token, last: Token, statement: string, isAfter: boolean): string {
  if (!startsLine(text, first.start)) return splice(text, first.start, first.start, `${statement} `);
  const line = leadOf(text, first.start) + statement;
  return isAfter && isSymbol(last, ";") && endsLine(text, last.end)
    ? lineBelow(text, last.end, line)
    : lineAbove(text, first.start, line);
}

/** Raises the module's own statement, or adds one beside the others of its phase. False where the phase has none. */
function declareAmong(text: string, all: Requires[], declaration: Declaration): string | undefined | false {
  const { module, phase, version } = declaration;
  const [own] = INSTALLED_BY[phase].flatMap((each) => all.filter((it) => it.phase === each && it.name.text === module));
  if (own?.version) return raised(text, [own.version], declaration, quoteOf([own.name]));
  if (own) {
    const quote = quoteOf([own.name]);
    const separator = all.some((each) => each.separator?.text === "=>") ? " =>" : ",";
    return version ? splice(text, own.name.end, own.name.end, `${separator} ${quote}${version}${quote}`) : text;
  }
  const neighbours = all.filter((each) => each.phase === phase);
  const index = placeAmong(
    neighbours.map(({ name }) => name.text),
    module,
  );
  const model = neighbours[Math.max(0, index)];
  if (!model) return false;
  const statement = statementLike(text, model.word.text, declaration, neighbours, model);
  return beside(text, model.word, model.last, statement, index >= 0);
}

export function declareInCpanfile(text: string, declaration: Declaration): string | undefined {
  const tokens = tokenise(text);
  const all = requiresIn(tokens);
  const edited = declareAmong(text, all, declaration);
  if (edited !== false) return edited;
  const statement = statementLike(text, "requires", declaration, all, all.at(-1));
  const [first] = tokens;
  if (declaration.phase === "runtime")
    return first ? lineAbove(text, first.start, `${statement}\n`) : appended(text, statement);

  const other = tokens.find((_, index) => isName(tokens[index - 1], "on"));
  const quote = other?.kind === "word" ? "" : quoteOf([other, all[0]?.name]);
  const indent = /^[ \t]+(?=requires\b)/m.exec(text)?.[0] ?? deeper("");
  const block = `on ${quote}${declaration.phase}${quote} => sub {\n${indent}${statement}\n};`;
  // The last statement may lack its semicolon.
  const last = tokens.at(-1);
  return appended(last && !isSymbol(last, ";") ? splice(text, last.end, last.end, ";") : text, block);
}

export function declareInModuleInstall(text: string, declaration: Declaration): string | undefined {
  const tokens = tokenise(text);
  const statements = statementsOf(tokens);
  const calling = (pattern: RegExp) =>
    statements.find((each) => pattern.test(each.find((token) => isName(token))?.text ?? ""));
  const all = requiresIn(tokens);
  const isPerl = declaration.module === "perl" && !all.some(({ name }) => name.text === "perl");
  const stated = isPerl && calling(/^perl_version$/);
  if (stated)
    return raised(
      text,
      stated.slice(1).filter((token) => !isSymbol(token, "(", ")", ";")),
      declaration,
    );
  const edited = !isPerl && declareAmong(text, all, declaration);
  if (edited !== false) return edited;

  const model = all.at(-1);
  const statement = isPerl
    ? `perl_version '${declaration.version}';`
    : statementLike(text, wordFor(declaration.phase), declaration, all, model);
  if (model) return beside(text, model.word, model.last, statement, true);
  const [first] = calling(/^(auto_install\w*|auto_include\w*|Write\w+)$/) ?? [];
  return first && beside(text, first, first, statement, false);
}
