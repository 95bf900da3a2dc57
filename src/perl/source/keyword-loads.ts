// Reads the modules that an object system's keyword, or a pragma's arguments, load.

import { isModuleName } from "../../system/cpan-syntax.ts";
import { restOfStatement, type Token, wordsIn } from "./tokens.ts";

/** Modules that export `with` or `extends`. */
const OBJECT_SYSTEM = /^(Mo|Moo|Moose|Mouse|Moos|Any::Moose|Test::Roo|Role::(Tiny|Basic))(X?::|$)/;
/** Functions that take a module's name and load it, or die. */
const LOADER = /^(Module::Runtime::|Class::Load::)?(use_module|require_module|load_class)$|^Module::Load::load$/;

export const LOADING_WORD =
  /^(with|extends|isa|does|inherit|apply|load|(\w+::)*(\w+_module|load_class)|Module::Load::load)$/;

/** The names in `'A' => { -version => 1 }, qw(B C)`. None where any is computed. */
function literalNames(tokens: Token[], index: number): Token[] {
  const names: Token[] = [];
  let depth = 0;
  for (const token of tokens.slice(index + 1, index + 200)) {
    const { kind, text } = token;
    if (kind === "symbol" && "{[".includes(text)) depth++;
    else if (kind === "symbol" && "}]".includes(text)) depth--;
    else if (depth > 0) continue;
    else if (kind === "string") {
      for (const [offset, row] of text.split("\n").entries())
        names.push(...(row.match(/\S+/g) ?? []).map((name) => ({ ...token, text: name, line: token.line + offset })));
    } else if (text === ";" || text === "if" || text === "unless") break;
    else if (!/^([(),]|=>)$/.test(text)) return [];
    if (depth < 0) break;
  }
  return names;
}

/** What the word at `index` loads. `used` has the modules that the file has loaded with `use` so far. */
export function keywordLoads(tokens: Token[], index: number, used: Set<string>): Token[] {
  const [previous = ";", word = "", next, after] = [-1, 0, 1, 2].map((offset) => tokens[index + offset]?.text);
  const startsStatement = /^[;{}]$/.test(previous);
  if (startsStatement && (word === "with" || word === "extends")) {
    // A project's own sugar exports these too, but there a lone word may be anything.
    const isKnown = [...used].some((module) => OBJECT_SYSTEM.test(module));
    return literalNames(tokens, index).filter(({ text }) => isKnown || /^[A-Z]\w*::/.test(text));
  }
  if (previous === ":" && (word === "isa" || word === "does") && next === "(") {
    const opening = tokens
      .slice(Math.max(0, index - 20), index)
      .findLast(({ text }) => /^(class|role|[;{}])$/.test(text));
    return /^\w/.test(opening?.text ?? "") ? tokens.slice(index + 2, index + 3) : [];
  }
  if (startsStatement && (word === "inherit" || word === "apply"))
    return used.has("Object::Pad") && tokens[index + 1]?.kind === "word" ? tokens.slice(index + 1, index + 2) : [];
  if (!LOADER.test(word) && !(word === "load" && used.has("Module::Load"))) return [];
  const at = index + (next === "(" && after ? 2 : 1);
  const name = tokens[at];
  return name?.kind === "string" && /^[),;]$/.test(tokens[at + 1]?.text ?? "") ? [name] : [];
}

/** What `use MODULE LIST` loads beside the module, whose token is at `index`. */
export function argumentLoads(tokens: Token[], index: number): string[] {
  const module = tokens[index]?.text ?? "";
  const rest = restOfStatement(tokens, index);
  const words = wordsIn(rest);
  if (words.some((word) => word.endsWith("norequire"))) return [];
  if (/^(parent|base|superclass)$/.test(module)) return words.filter(isModuleName);
  const [first] = rest.filter(({ text }) => text !== "(");
  const takesName = /^(Mojo::Base|aliased|ok|autouse)$/.test(module) && first?.kind === "string";
  return takesName ? words.slice(0, 1).filter(isModuleName) : [];
}
