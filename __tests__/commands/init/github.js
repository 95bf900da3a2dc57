// What GitHub makes of a value with expressions in it.
import { data, Evaluator, Lexer, Parser } from "@actions/expressions";

export const $ = (text) => `\${{ ${text} }}`;

/** It throws for a context that `contexts` does not have. */
export function evaluated(text, contexts = {}) {
  const tree = new Parser(new Lexer(text).lex().tokens, Object.keys(contexts), []).parse();
  return new Evaluator(tree, JSON.parse(JSON.stringify(contexts), data.reviver)).evaluate().coerceString();
}

export const asGitHubReads = (template, contexts) =>
  template.replace(/\$\{\{((?:'[^']*'|[^'])*?)\}\}/g, (_, text) => evaluated(text, contexts));
