// All that the checks learn from one Perl file, in one reading of it.

import { type Call, laterCalls } from "./calls.ts";
import type { Construct } from "./construct.ts";
import { scanPerl } from "./loads.ts";
import { type RetiredCode, retiredCode } from "./retired.ts";
import type { Scan } from "./scan.ts";
import { newerSyntax } from "./syntax.ts";
import { type Token, tokenise } from "./tokens.ts";

export interface Reading extends Scan {
  syntax: Construct[];
  calls: Call[];
  retired: RetiredCode[];
  /** It looks at Perl's version, at the operating system, or at the environment. */
  asksPerl: boolean;
  asksSystem: boolean;
  asksEnvironment: boolean;
  /** The namespaces below which it may load a module by a computed name, as in "Demo::Adapter::$name". */
  namespaces: string[];
  hasPod: boolean;
  /** Its first version, where that is a literal. */
  version?: { text: string; line: number };
}

/** Matches `Demo::Adapter::`, `Demo/Adapter/$name.pm`, `Demo::Adapter::%s` and, after __PACKAGE__, `::Adapter::`. */
const NAME_START = /^(?<own>::)?(?<namespace>(?:[A-Z]\w*(?:::|\/))*)(?:[$%@]|$)/;

function namespacesIn(tokens: Token[], [own = ""]: string[]): string[] {
  return tokens.flatMap(({ kind, text }) => {
    const parts = kind === "string" && /::|\//.test(text) ? NAME_START.exec(text)?.groups : undefined;
    const name = `${parts?.own ? `${own}::` : ""}${parts?.namespace ?? ""}`.replaceAll("/", "::");
    return name ? name.slice(0, -2) : [];
  });
}

function versionIn(tokens: Token[]): Token | undefined {
  return tokens.find(({ kind, text }, index) => {
    if ((kind !== "string" && kind !== "number") || !/^v?\d[\d._]*$/.test(text)) return false;
    const [subject = "", verb, end = ""] = [-2, -1, 1].map((offset) => tokens[index + offset]?.text);
    const isAssigned = verb === "=" && /^\$(\w+::)*VERSION$/.test(subject) && end === ";";
    return isAssigned || (/^(package|class)$/.test(subject) && kind === "number");
  });
}

export function readPerl(source: string): Reading {
  const tokens = tokenise(source);
  const scan = scanPerl(source, tokens);
  const variables = new Set(tokens.flatMap(({ kind, text }) => (kind === "variable" ? text : [])));
  const has = (...names: string[]) => names.some((name) => variables.has(name));
  return {
    ...scan,
    syntax: newerSyntax(tokens, scan),
    calls: laterCalls(tokens, scan),
    retired: retiredCode(tokens),
    asksPerl: has("$]", "$^V", "$PERL_VERSION") || tokens.some(({ quote, text }) => quote === '"' && text === "$]"),
    asksSystem: has("$^O", "$OSNAME"),
    asksEnvironment: has("$ENV", "%ENV", "@ENV"),
    namespaces: namespacesIn(tokens, scan.packages),
    version: versionIn(tokens),
    hasPod: /^=[a-zA-Z]/m.test(source),
  };
}
