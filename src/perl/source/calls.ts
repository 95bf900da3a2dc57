// Finds a file's uses of the functions that core modules gained late.

import { Cursor } from "./cursor.ts";
import { LATER_FUNCTIONS, type LaterFunction } from "./later-functions.ts";
import type { Load, Scan } from "./scan.ts";
import type { Token } from "./tokens.ts";

export interface Call extends LaterFunction {
  line: number;
  /** Not named in a `use`, so that a test of the version can keep it from running. */
  atRunTime: boolean;
  /** Called only under some condition, which may be a rare one. */
  isMild?: boolean;
}

const BY_FULL_NAME = new Map(LATER_FUNCTIONS.map((entry) => [`${entry.module}::${entry.name}`, entry]));
const IMPLICIT = new Map(LATER_FUNCTIONS.flatMap((entry) => (entry.implicit ? [[entry.name, entry]] : [])));

/** `loads` has the file's first load of each module. */
function calledAt(at: Cursor, loads: Map<string, Load>): LaterFunction | undefined {
  const word = at.text();
  const isMethod = at.text(-1) === "->";
  const named = BY_FULL_NAME.get(isMethod ? `${at.text(-2)}::${word}` : word);
  if (named) return named.name === "import" ? undefined : named;
  const entry = IMPLICIT.get(word);
  const load = entry && loads.get(entry.module);
  if (!load) return undefined;
  if (entry.implicit === "method") return isMethod ? entry : undefined;
  // Test::More's list is a plan, not a choice of functions.
  const hasDefaults = !load.imports || (entry.module === "Test::More" && load.imports.length > 0);
  return hasDefaults && at.isCall ? entry : undefined;
}

/** Whether the file checks for the function before it calls it, or has a sub of its own by that name. */
function checksFirst({ module, name }: LaterFunction, tokens: Token[]): boolean {
  const signs = new Set([`&${name}`, `*${name}`, `&${module}::${name}`, `*${module}::${name}`, `$${module}::VERSION`]);
  return tokens.some(({ kind, text }, index) => {
    const [before, previous] = [tokens[index - 2]?.text, tokens[index - 1]?.text];
    if (kind === "variable") return signs.has(text);
    if (kind === "string") return (text === name && before === "can") || text.includes(`use ${module} `);
    return (text === name && previous === "sub") || (text === "VERSION" && before === module);
  });
}

const CONDITIONS = new Set(["if", "elsif", "else", "unless"]);
const OPERATORS = new Set(["&&", "||", "and", "or", "?"]);

/** Follows whether a token is in a branch of an `if`, or to the right of `&&` or its like. */
class Branches {
  private readonly outer: boolean[] = [];
  private inBranch = false;
  private hasCondition = false;
  private hasOperator = false;

  get isInside(): boolean {
    return this.inBranch || this.hasOperator;
  }

  follow(at: Cursor): void {
    const text = at.text();
    if (CONDITIONS.has(text)) this.hasCondition = true;
    else if (OPERATORS.has(text)) this.hasOperator = true;
    else if (text === "{") {
      this.outer.push(this.inBranch);
      this.inBranch ||= this.hasCondition && /^(\)|else)$/.test(at.text(-1));
    } else if (text === "}") this.inBranch = this.outer.pop() ?? false;
    if (text === ";") this.hasCondition = this.hasOperator = false;
  }
}

/** The first use of each function, and of its uses a sure one first. */
export function laterCalls(tokens: Token[], scan: Scan): Call[] {
  const calls = new Map<LaterFunction, Call | undefined>();
  for (const { name: module, imports = [], line } of scan.loads) {
    for (const entry of imports.flatMap((word) => BY_FULL_NAME.get(`${module}::${word.replace(/^&/, "")}`) ?? []))
      if (!calls.has(entry)) calls.set(entry, { ...entry, line, atRunTime: false });
  }
  const at = new Cursor(tokens);
  const loads = new Map(scan.loads.toReversed().map((load) => [load.name, load]));
  const branches = new Branches();
  for (const [index, { kind, line }] of tokens.entries()) {
    at.index = index;
    if (kind === "word" || kind === "symbol") branches.follow(at);
    const entry = kind === "word" ? calledAt(at, loads) : undefined;
    // A block as the first argument does not even compile without the function's prototype.
    const isMild = branches.isInside && at.text(1) !== "{";
    if (!entry || (calls.has(entry) && (isMild || !calls.get(entry)?.isMild))) continue;
    const isTried = scan.tried.has(entry.module) || scan.tried.has(`${entry.module}::${entry.name}`);
    calls.set(entry, isTried || checksFirst(entry, tokens) ? undefined : { ...entry, line, atRunTime: true, isMild });
  }
  return [...calls.values()].filter((call) => call !== undefined);
}
