// Reads and extends the literal lists of Perl code, such as `{ 'Carp' => 0 }`, and splits code into statements.

import type { Declaration } from "../findings/fix.ts";
import type { Token } from "../perl/source/tokens.ts";
import {
  endsLine,
  gapAfter,
  isEnough,
  isPlainVersion,
  leadOf,
  lineAbove,
  lineBelow,
  placeAmong,
  spelledLike,
  splice,
  startsLine,
} from "./style.ts";

export interface Pair {
  key: Token;
  arrow: Token;
  value: Token[];
  /** Where its value ends. */
  end: number;
  comma?: Token;
}

export interface PerlList {
  open: Token;
  close: Token;
  /** Only the items that are `KEY => VALUE`. */
  pairs: Pair[];
  isEmpty: boolean;
}

export const isSymbol = (token: Token | undefined, ...texts: string[]): boolean =>
  token?.kind === "symbol" && texts.includes(token.text);

export const isName = (token: Token | undefined, name?: string): boolean =>
  (token?.kind === "word" || token?.kind === "string") && (name ?? token.text) === token.text;

const depthChange = (token: Token) => (isSymbol(token, "(", "{", "[") ? 1 : isSymbol(token, ")", "}", "]") ? -1 : 0);

/** The tokens from the bracket that `tokens` start with to the one that closes it. */
function bracketed(tokens: Token[]): Token[] {
  let depth = 0;
  const last = tokens.findIndex((token) => {
    depth += depthChange(token);
    return depth === 0;
  });
  return tokens.slice(0, last + 1);
}

/** Splits after each token outside all brackets for which `isLast` holds. */
function splitAfter(tokens: Token[], isLast: (token: Token, part: Token[], next?: Token) => boolean): Token[][] {
  const parts: Token[][] = [];
  let [part, depth]: [Token[], number] = [[], 0];
  for (const [index, token] of tokens.entries()) {
    part.push(token);
    depth += depthChange(token);
    if (depth !== 0 || !isLast(token, part, tokens[index + 1])) continue;
    parts.push(part);
    part = [];
  }
  return part.length ? [...parts, part] : parts;
}

const WITH_BLOCK = /^(if|unless|while|until|for|foreach|sub|package|BEGIN|END|INIT|CHECK|\{)$/;

/** The outermost statements, each with its semicolon. */
export const statementsOf = (tokens: Token[]): Token[][] =>
  splitAfter(tokens, (token, [first, second], next) => {
    const hasBlock = WITH_BLOCK.test(first?.text ?? "") || isSymbol(second, ":");
    return isSymbol(token, ";") || (isSymbol(token, "}") && hasBlock && !/^(els(e|if)|;)$/.test(next?.text ?? ""));
  });

/** The list that `tokens` start with, in parentheses or braces. */
export function listAt(tokens: Token[]): PerlList | undefined {
  const [open, ...inner] = isSymbol(tokens[0], "(", "{") ? bracketed(tokens) : [];
  const close = inner.pop();
  if (!open || !close) return undefined;
  const pairs = splitAfter(inner, (token) => isSymbol(token, ",")).flatMap(([key, arrow, ...value]): Pair[] => {
    const comma = isSymbol(value.at(-1), ",") ? value.pop() : undefined;
    const end = value.at(-1)?.end;
    return key && arrow && end && isName(key) && isSymbol(arrow, "=>") ? [{ key, arrow, value, end, comma }] : [];
  });
  return { open, close, pairs, isEmpty: inner.length === 0 };
}

/** The lists that have one of `keys` as a key of their own. */
export function listsWith(tokens: Token[], keys: string[]): PerlList[] {
  const opened: number[] = [];
  const starts = new Set<number>();
  for (const [index, token] of tokens.entries()) {
    if (depthChange(token) > 0) opened.push(index);
    else if (depthChange(token) < 0) opened.pop();
    else if (keys.includes(token.text) && isSymbol(tokens[index + 1], "=>")) starts.add(opened.at(-1) ?? 0);
  }
  return [...starts].flatMap((start) => listAt(tokens.slice(start)) ?? []);
}

export const pairOf = (list: PerlList | undefined, key: string): Pair | undefined =>
  list?.pairs.findLast((pair) => pair.key.text === key);

/** The quotation mark of the first of these that has one. */
export const quoteOf = (tokens: (Token | undefined)[], fallback = "'"): string =>
  tokens.find((token) => token?.quote === "'" || token?.quote === '"')?.quote ?? fallback;

/** A version, written as its neighbours are. As a number, 1.10 would become 1.1, so that one always gets quotes. */
export function versionText(version: string, neighbours: (Token | undefined)[], quote: string): string {
  const model = neighbours.findLast((token) => token && (token.text === "0") === (version === "0"));
  const isBare = model ? model.kind === "number" : version === "0";
  const mark = quoteOf([model], quote);
  return isBare && /^(0|[1-9]\d*)(\.\d*[1-9])?$/.test(version) ? version : `${mark}${version}${mark}`;
}

/** Raises the version that `value` states. Undefined where that is computed, or is a range. */
export function raised(text: string, value: Token[], { module, version }: Declaration, quote = "'") {
  const [old] = value;
  if (!version) return text;
  if (!old || value.length > 1 || !(isPlainVersion(old.text) || /^(undef|)$/.test(old.text))) return undefined;
  if (isEnough(old.text, version)) return text;
  const wanted = spelledLike(old.text, module, version);
  const isBare = old.kind === "number" && /^[1-9]\d*\.\d*[1-9]$|^0\.\d*[1-9]$/.test(wanted);
  const mark = quoteOf([old], quote);
  return splice(text, old.start, old.end, isBare ? wanted : `${mark}${wanted}${mark}`);
}

/** One more step of indentation than `indent`, which is most often one step itself. */
export const deeper = (indent: string): string =>
  indent + (/^(\t| {1,4})$/.test(indent) ? indent : indent.includes("\t") ? "\t" : "    ");

function fillEmpty(text: string, { open, close }: PerlList, item: string): string {
  const [, indent = "", key] = /^([ \t]*)(['"]?\w+['"]?\s*=>\s*$)?/.exec(leadOf(text, open.start)) ?? [];
  if (close.line > open.line) return lineAbove(text, close.start, `${deeper(indent)}${item},`);
  return splice(text, open.end, close.start, key ? `\n${deeper(indent)}${item},\n${indent}` : ` ${item} `);
}

/**
 * Adds `name => value` after the pair at `index`, or first for -1. Where that would change a line and a place before the
 * pair would not, it goes there. Undefined for a list that is all computed.
 */
export function addPair(text: string, list: PerlList, name: string, value: string, index: number, quote: string) {
  const model = list.pairs[Math.max(0, index)];
  // Perl quotes only a single word by itself. A longer name works without `strict`, unless it starts like y::Tools.
  const hasBareNames = list.pairs.some(({ key }) => key.kind === "word" && key.text.includes("::"));
  const isBare = model?.key.kind === "word" && (!name.includes("::") || (hasBareNames && /^[A-Z]/.test(name)));
  const key = isBare ? name : `${quote}${name}${quote}`;
  if (!model) return list.isEmpty ? fillEmpty(text, list, `${key} => ${value}`) : undefined;

  const lead = leadOf(text, model.key.start);
  const hasOwnLine = /^[ \t]*(,[ \t]*)?$/.test(lead);
  const aligned = hasOwnLine ? list.pairs.filter((pair) => leadOf(text, pair.key.start) === lead) : [model];
  const heads = aligned.map((pair) => text.slice(pair.key.start, pair.arrow.start));
  const gap = hasOwnLine || !model.arrow.spaced ? gapAfter(key, heads) : " ";
  const item = `${key}${gap}=>${model.value[0]?.spaced ? " " : ""}${value}`;
  if (hasOwnLine && lead.includes(",") && endsLine(text, model.end)) return lineBelow(text, model.end, lead + item);
  if (startsLine(text, model.key.start)) {
    const isBelow = index >= 0 && model.comma && endsLine(text, model.comma.end);
    return isBelow
      ? lineBelow(text, model.end, `${lead}${item},`)
      : lineAbove(text, model.key.start, `${lead}${item},`);
  }
  return index < 0
    ? splice(text, model.key.start, model.key.start, `${item}, `)
    : splice(text, model.end, model.end, `, ${item}`);
}

/** Adds a module to a list of prerequisites. `quote` is for a list that shows no quotation mark of its own. */
export function addModule(text: string, list: PerlList, { module, version = "0" }: Declaration, quote: string) {
  const values = list.pairs.map(({ value }) => value[0]);
  const mark = quoteOf([...list.pairs.map(({ key }) => key), ...values], quote);
  const names = list.pairs.map(({ key }) => key.text);
  return addPair(text, list, module, versionText(version, values, mark), placeAmong(names, module), mark);
}
