// Edits the arguments of WriteMakefile in Makefile.PL, and those of Module::Build->new in Build.PL.

import type { Declaration, PrereqPhase } from "../findings/fix.ts";
import { type Token, tokenise } from "../perl/source/tokens.ts";
import {
  addModule,
  addPair,
  isName,
  isSymbol,
  listAt,
  listsWith,
  type PerlList,
  pairOf,
  quoteOf,
  raised,
} from "./perl-lists.ts";
import { INSTALLED_BY } from "./phases.ts";
import { splice } from "./style.ts";

interface Arguments {
  /** One of these keys marks the list of arguments. */
  marks: string[];
  keys: Record<PrereqPhase, string>;
  /** Without one, `perl` is a prerequisite like any other. */
  perlKey?: string;
}

const MAKEMAKER: Arguments = {
  marks: ["NAME", "DISTNAME", "VERSION_FROM"],
  keys: { configure: "CONFIGURE_REQUIRES", build: "BUILD_REQUIRES", runtime: "PREREQ_PM", test: "TEST_REQUIRES" },
  perlKey: "MIN_PERL_VERSION",
};
const MODULE_BUILD: Arguments = {
  marks: ["module_name", "dist_name", "dist_version_from"],
  keys: { configure: "configure_requires", build: "build_requires", runtime: "requires", test: "test_requires" },
};

/** Whether the tokens just before `index` ask about the machine, so that what follows may not hold for every user. */
const dependsOnMachine = (tokens: Token[], index: number) =>
  tokens
    .slice(Math.max(0, index - 16), index)
    .some(({ kind, text }) => kind === "variable" && /^\$(\]|\^[OV]|ENV|Config)$/.test(text));

class Script {
  readonly tokens: Token[];
  readonly main?: PerlList;
  readonly quote: string;

  constructor(text: string, marks: string[]) {
    this.tokens = tokenise(text);
    const lists = listsWith(this.tokens, marks);
    this.main = lists.length === 1 ? lists[0] : undefined;
    this.quote = quoteOf(this.main?.pairs.flatMap(({ key, value }) => [key, value[0]]) ?? []);
  }

  /**
   * The tokens from each value of an argument on. It may be given outside the list, as `$args{KEY} = …` or in
   * `($is_new ? (KEY => …) : ())`, so that an old MakeMaker does not see it.
   */
  valuesOf(key: string): Token[][] {
    const direct = pairOf(this.main, key);
    if (direct) return [direct.value];
    const { tokens } = this;
    return tokens.flatMap((token, index) => {
      // META_MERGE has a `requires` too, which is not the argument.
      if (!isName(token, key) || key === "requires") return [];
      const isAssigned = isSymbol(tokens[index + 1], "}") && isSymbol(tokens[index + 2], "=");
      if (!isAssigned && !isSymbol(tokens[index + 1], "=>")) return [];
      return [dependsOnMachine(tokens, index) ? [] : tokens.slice(index + (isAssigned ? 3 : 2))];
    });
  }

  /** The literal list that an argument has: in place, or in a variable that is set once, as in `KEY => \%needs`. */
  listOf(key: string): PerlList | undefined {
    const [value = [], other] = this.valuesOf(key);
    if (other) return undefined;
    const literal = isSymbol(value[0], "{") ? listAt(value) : undefined;
    if (literal?.isEmpty || literal?.pairs.length) return literal;
    const variable = value[isSymbol(value[0], "\\", "{") ? 1 : 0];
    return variable?.kind === "variable" ? this.listIn(variable.text) : undefined;
  }

  listIn(variable: string): PerlList | undefined {
    const { tokens } = this;
    const [start, other] = tokens.flatMap(({ kind, text }, index) =>
      kind === "variable" && text === variable && isSymbol(tokens[index + 1], "=") ? index + 2 : [],
    );
    return start && !other ? listAt(tokens.slice(start)) : undefined;
  }

  /** The list in `prereqs => { PHASE => { requires => { … } } }`, where the script writes META's own form. */
  metaListOf(phase: PrereqPhase): PerlList | undefined {
    const [phases, other] = listsWith(this.tokens, [phase]).flatMap(
      (list) => listAt(pairOf(listAt(pairOf(list, phase)?.value ?? []), "requires")?.value ?? []) ?? [],
    );
    return other ? undefined : phases;
  }
}

/** Adds an argument beside the others that declare prerequisites. */
function addArgument(text: string, { main, quote }: Script, { keys }: Arguments, key: string, value: string) {
  if (!main) return undefined;
  const related = main.pairs.findLastIndex((pair) => Object.values(keys).includes(pair.key.text));
  const index = related < 0 ? main.pairs.length - 1 : related;
  return addPair(text, main, key, value, index, quote);
}

function declareIn(text: string, declaration: Declaration, known: Arguments): string | undefined {
  const { module, phase, version } = declaration;
  const script = new Script(text, known.marks);
  const { quote } = script;
  const listFor = (each: PrereqPhase) => script.listOf(known.keys[each]) ?? script.metaListOf(each);
  const perls = module === "perl" && known.perlKey ? script.valuesOf(known.perlKey) : [];
  if (perls[0]) {
    const end = perls[0].findIndex((token) => isSymbol(token, ",", ";", ")") || /^(if|unless)$/.test(token.text));
    return perls[1] ? undefined : raised(text, end < 0 ? perls[0] : perls[0].slice(0, end), declaration, quote);
  }
  const [declared] = INSTALLED_BY[phase].flatMap((each) => pairOf(listFor(each), module) ?? []);
  if (declared) return raised(text, declared.value, declaration, quoteOf([declared.key], quote));
  if (module === "perl" && known.perlKey)
    return addArgument(text, script, known, known.perlKey, `${quote}${version}${quote}`);

  const list = listFor(phase);
  if (list) return addModule(text, list, declaration, quote);
  if (script.valuesOf(known.keys[phase]).length > 0) return undefined;
  const extended = addArgument(text, script, known, known.keys[phase], "{}");
  const empty = extended && new Script(extended, known.marks).listOf(known.keys[phase]);
  return empty ? addModule(extended, empty, declaration, quote) : undefined;
}

export function declareInMakefilePl(text: string, declaration: Declaration): string | undefined {
  const edited = declareIn(text, declaration, MAKEMAKER);
  // A script that began as Dist::Zilla's gives an old MakeMaker this list in place of the others.
  const fallback = edited && new Script(edited, MAKEMAKER.marks).listIn("%FallbackPrereqs");
  if (!fallback || declaration.module === "perl" || declaration.phase === "configure") return edited;
  const declared = pairOf(fallback, declaration.module);
  return declared ? raised(edited, declared.value, declaration) : addModule(edited, fallback, declaration, '"');
}

export const declareInBuildPl = (text: string, declaration: Declaration): string | undefined =>
  declareIn(text, declaration, MODULE_BUILD);

/** Undefined where the script has the right key too: only its author knows which value is meant. */
export function renameKey(text: string, from: string, to: string): string | undefined {
  const tokens = tokenise(text);
  const keys = (name: string) =>
    tokens.filter((token, index) => isName(token, name) && isSymbol(tokens[index + 1], "=>", "}"));
  if (keys(to).length > 0) return undefined;
  return keys(from).reduceRight((edited, { start, end }) => {
    const gap = /^ {2,}(?==>)/.exec(edited.slice(end))?.[0] ?? "";
    const aligned = gap && " ".repeat(Math.max(1, gap.length + from.length - to.length));
    return splice(edited, start, end + gap.length, edited.slice(start, end).replace(from, to) + aligned);
  }, text);
}
