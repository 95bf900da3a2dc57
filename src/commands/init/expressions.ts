// Works out as much of a workflow's ${{ }} expressions as is known, and keeps the rest as expressions.

import { data, Evaluator, type Expr, Lexer, Parser } from "@actions/expressions";
import * as ast from "@actions/expressions/ast";

/** An expression, with its value if that is known. Whether it is true may be known even if its value is not. */
export interface Term {
  text: string;
  value?: unknown;
  isTrue?: boolean;
}

/** What `context.key` stands for, where `context` may be a longer path such as `needs.build`. Undefined leaves it to the runner. */
export type Lookup = (context: string, key: string) => Term | undefined;

const CONTEXTS = "github env vars job jobs steps runner secrets strategy matrix needs inputs".split(" ");
const RUNNER_FUNCTIONS = ["success", "always", "failure", "cancelled", "hashFiles"];
/** A `}}` in a quoted string does not end the expression. */
const EXPRESSION = /\$\{\{((?:'[^']*'|[^'])*?)\}\}/g;
const nothingKnown: Lookup = () => undefined;

export const expression = (text: string): string => `\${{ ${text} }}`;
export const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** Writes `text` so that GitHub finds no expression in it. */
export const asText = (text: string): string => text.replaceAll("${{", () => expression(quoted("${{")));

/** The expressions in `template` that only a runner can work out. */
export const openExpressions = (template: string): string[] =>
  [...template.matchAll(EXPRESSION)].flatMap(([, text = ""]) =>
    fold(text, nothingKnown).value === undefined ? text.trim() : [],
  );

export function constant(value: unknown): Term {
  const json = JSON.stringify(value);
  const isCollection = typeof value === "object" && value !== null;
  const text = typeof value === "string" ? quoted(value) : isCollection ? `fromJSON(${quoted(json)})` : json;
  return { text, value, isTrue: Boolean(value) };
}

function parse(text: string): Expr {
  const functions = RUNNER_FUNCTIONS.map((name) => ({ name, minArgs: 0, maxArgs: 255 }));
  return new Parser(new Lexer(text).lex().tokens, CONTEXTS, functions).parse();
}

/** GitHub's own evaluator gives the value, if all the operands have one. */
function settle(text: string, operands: Term[]): Term {
  if (operands.some(({ value }) => value === undefined)) return { text };
  return constant(
    JSON.parse(JSON.stringify(new Evaluator(parse(text), new data.Dictionary()).evaluate(), data.replacer)),
  );
}

/** `a || b` is its first true operand and `a && b` its first false one, or else the last. */
function foldLogical(operator: string, operands: Term[]): Term {
  const stopsAt = operator === "||";
  const end = operands.findIndex(({ isTrue }) => isTrue === stopsAt);
  const reached = end < 0 ? operands : operands.slice(0, end + 1);
  const kept = reached.filter(({ isTrue }, index) => isTrue === undefined || index === reached.length - 1);
  if (kept.length === 1 && kept[0]) return kept[0];
  return { text: kept.map(({ text }) => text).join(` ${operator} `), isTrue: end < 0 ? undefined : stopsAt };
}

function foldIndex({ expr, index }: ast.IndexAccess, lookup: Lookup): Term {
  const base = foldNode(expr, lookup);
  if (index instanceof ast.Star) return { text: `${base.text}.*` };
  const key = foldNode(index, lookup);
  const name = typeof key.value === "string" && /^[a-z_][\w-]*$/i.test(key.value) ? key.value : undefined;
  const known = name ? lookup(base.text.toLowerCase(), name) : undefined;
  // `null.name` cannot be parsed, though it has a value.
  const owner = base.value === undefined ? base.text : `fromJSON(${quoted(JSON.stringify(base.value))})`;
  return known ?? settle(name ? `${owner}.${name}` : `${owner}[${key.text}]`, [base, key]);
}

function foldNode(node: Expr, lookup: Lookup): Term {
  const inner = (child: Expr) => foldNode(child, lookup);
  if (node instanceof ast.Literal) return constant(JSON.parse(JSON.stringify(node.literal, data.replacer)));
  if (node instanceof ast.ContextAccess) return { text: node.name.lexeme };
  if (node instanceof ast.IndexAccess) return foldIndex(node, lookup);
  if (node instanceof ast.Logical) return foldLogical(node.operator.lexeme, node.args.map(inner));
  if (node instanceof ast.Grouping) {
    const term = inner(node.group);
    return term.value !== undefined || /^[\w.-]+$/.test(term.text) ? term : { ...term, text: `(${term.text})` };
  }
  if (node instanceof ast.Unary) {
    const { text, isTrue } = inner(node.expr);
    return isTrue === undefined ? { text: `!${text}` } : constant(!isTrue);
  }
  if (node instanceof ast.Binary) {
    const [left, right] = [inner(node.left), inner(node.right)];
    return settle(`${left.text} ${node.operator.lexeme} ${right.text}`, [left, right]);
  }
  const { functionName, args } = node as ast.FunctionCall;
  const operands = args.map(inner);
  const text = `${functionName.lexeme}(${operands.map((operand) => operand.text).join(", ")})`;
  return RUNNER_FUNCTIONS.includes(functionName.lexeme) ? { text } : settle(text, operands);
}

/** An expression that GitHub would refuse stays as it is. */
function fold(text: string, lookup: Lookup): Term {
  try {
    return foldNode(parse(text), lookup);
  } catch {
    return { text: text.trim() };
  }
}

/** A value of a workflow, which may be text with expressions in it, as one term. */
export function termOf(template: unknown, lookup = nothingKnown): Term {
  if (typeof template !== "string") return constant(template ?? null);
  const terms = template
    .split(EXPRESSION)
    .flatMap((piece, index) => (index % 2 ? fold(piece, lookup) : piece ? constant(piece) : []));
  const [first = constant("")] = terms;
  if (terms.length < 2) return first;
  if (terms.every(({ value }) => value !== undefined)) return constant(terms.map(({ value }) => value ?? "").join(""));
  const open = terms.filter(({ value }) => value === undefined);
  const form = terms.map((term) =>
    open.includes(term) ? `{${open.indexOf(term)}}` : String(term.value ?? "").replace(/[{}]/g, "$&$&"),
  );
  return { text: `format(${[quoted(form.join("")), ...open.map(({ text }) => text)].join(", ")})`, isTrue: true };
}

/** An `if`, which needs no ${{ }} around it. */
export const conditionOf = (condition: unknown, lookup: Lookup): Term =>
  typeof condition === "string" && !condition.trim().startsWith("${{")
    ? fold(condition, lookup)
    : termOf(typeof condition === "string" ? condition.trim() : (condition ?? true), lookup);

export const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function mapStrings(value: unknown, change: (text: string) => unknown): unknown {
  if (typeof value === "string") return change(value);
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, change));
  if (!isMapping(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapStrings(item, change)]));
}

/** A part of a workflow, with values in place of the expressions that `lookup` settles. It is still a part of a workflow. */
export const fill = (part: unknown, lookup: Lookup): unknown =>
  mapStrings(part, (template) => {
    const whole = termOf(template, lookup).value;
    if (whole !== undefined) return mapStrings(whole ?? "", asText);
    return template.replace(EXPRESSION, (_, inside: string) => {
      const { text, value } = fold(inside, lookup);
      return value === undefined ? expression(text) : asText(String(value ?? ""));
    });
  });
