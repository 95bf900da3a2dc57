// Says what a command of an old workflow is for, and which inputs of the new workflow take its place.

import { quote } from "shlex";
import { isModuleName, isRange } from "../../system/cpan-syntax.ts";

/** Items for the inputs of these names. */
export type Wants = Partial<Record<string, string[]>>;

/** From the least to the most telling. `covered` is what dist-build does by itself, and what only prints something. */
const ROLES = ["covered", "packages", "build", "setup", "test", "unknown"] as const;

export interface Purpose {
  role: (typeof ROLES)[number];
  wants?: Wants;
  /** A part of it has no input. */
  isPartial?: boolean;
}

const COVERED: Purpose = { role: "covered" };
const SETUP: Purpose = { role: "setup" };
export const UNKNOWN: Purpose = { role: "unknown" };
const AUTHOR_TESTS = { "author-tests": ["true"] };

export function joinWants(all: (Wants | undefined)[]): Wants {
  const joined: Wants = {};
  for (const [name, items = []] of all.flatMap((wants) => Object.entries(wants ?? {})))
    if (items.length) joined[name] = [...(joined[name] ?? []), ...items];
  return joined;
}

export const joinPurposes = (purposes: Purpose[]): Purpose => ({
  role: ROLES[Math.max(0, ...purposes.map(({ role }) => ROLES.indexOf(role)))] ?? "covered",
  wants: joinWants(purposes.map(({ wants }) => wants)),
  isPartial: purposes.some(({ isPartial }) => isPartial),
});

export const isComputed = (word: string): boolean => /[$`]/.test(word);

/** The words that are no option, and no value of one of the options in `withValue`. */
const operandsOf = (args: string[], withValue: RegExp) =>
  args.filter((word, index) => !word.startsWith("-") && !withValue.test(args[index - 1] ?? ""));

const valuesOf = (args: string[], option: string) =>
  args.flatMap((word, index) =>
    word === option ? (args[index + 1] ?? []) : word.startsWith(`${option}=`) ? word.slice(option.length + 1) : [],
  );

const packageManager =
  (input: string) =>
  (args: string[]): Purpose => {
    const [verb = "", ...names] = operandsOf(args, /^(-o|-t|--version)$/);
    if (/^(update|upgrade|clean|autoremove|list|info|config|doctor)$/.test(verb)) return COVERED;
    if (verb !== "install" || !names.every((name) => /^\w[\w.+@:=~/-]*$/.test(name) && !name.endsWith(".deb")))
      return SETUP;
    return { role: "packages", wants: { [input]: names } };
  };

/** Installers, authoring tools and reporters. dist-build installs those that it uses. */
const TOOL =
  /^(App::(cpanminus|cpm)|Carton(::Snapshot)?|local::lib|Minilla|Dist::Zilla(::.*)?|Devel::Cover(::.*)?|TAP::Formatter::.*)$/;
const INSTALLER_OPTION =
  /^(-[lLMw]|--(local-lib(-contained)?|mirror|from|cpanfile|resolver|workers|home|(with-)?feature|\w+-timeout))$/;
/** The distribution itself: its folder, or the tarball that an earlier job made. */
const ITSELF = /^(\.\/?|[^:]*\*[^:]*)$/;

/** cpanm, cpm and cpan. */
export function installModules(args: string[], testsItself = false): Purpose {
  const operands = operandsOf(args, INSTALLER_OPTION).filter((word) => word !== "install");
  const named = args.includes("--installdeps") ? [] : operands.filter((word) => !ITSELF.test(word));
  const parts = named.map((word) => word.split(/[@~]/));
  const modules = named.filter((_, index) => {
    const [name = "", range = "0"] = parts[index] ?? [];
    return isModuleName(name) && isRange(range) && !TOOL.test(name);
  });
  const groups = ["recommends", "suggests", "develop"].filter((group) =>
    args.some((word) => word === `--with-${group}` || word === "--with-all"),
  );
  const features = [...valuesOf(args, "--with-feature"), ...valuesOf(args, "--feature")];
  const mirrors = [...valuesOf(args, "--from"), ...(args.includes("--mirror-only") ? valuesOf(args, "--mirror") : [])];
  const skipsTests = args.some((word) => /^(-[a-z]*n[a-z]*|--notest|--installdeps)$/.test(word));
  const isDependent = args.includes("--test-only");
  return {
    role: testsItself && !skipsTests && operands.some((word) => ITSELF.test(word)) ? "test" : "covered",
    wants: {
      [isDependent ? "dependents" : "extra-modules"]: modules.map((word) =>
        isDependent ? word.replace(/[@~].*/, "") : word.replace("@", " == ").replace("~", " "),
      ),
      prereqs: [...groups, ...features.flatMap((name) => (isComputed(name) ? [] : `feature:${name}`))],
      mirror: mirrors.filter((url) => /^https?:\/\/[^@$`]+$/.test(url)),
    },
    isPartial:
      modules.length + parts.filter(([name = ""]) => TOOL.test(name)).length < named.length ||
      args.includes("--with-all-features") ||
      valuesOf(args, "--cpanfile").some((file) => !/(^|\/)cpanfile$/.test(file)),
  };
}

export const coverageFor = (text: string): Wants => ({
  coverage: ["true"],
  "coverage-to": ["codecov", "coveralls"].filter((service) => text.toLowerCase().includes(service)),
});

/** prove and yath. The builder's own tests stand for any part of t/. */
function runTests(args: string[]): Purpose {
  const own = args.includes("::") ? args.slice(0, args.indexOf("::")) : args;
  const paths = operandsOf(own, /^(-[IjMPe]|--(formatter|harness|jobs|exec|rules|state|ext|archive))$/).filter(
    (word) => word !== "test",
  );
  const jobs = /(?:^| )(?:-[a-z]*j|--jobs)[ =]?([1-9]\d*)\b/.exec(own.join(" "))?.[1];
  return {
    role: "test",
    wants: { ...(paths.some((word) => /^(\.\/)?xt\b/.test(word)) && AUTHOR_TESTS), "test-jobs": jobs ? [jobs] : [] },
    isPartial:
      own !== args ||
      paths.some((word) => !/^(\.\/)?x?t(\/|$)/.test(word)) ||
      own.some((word) => /^(-[MPe]|--exec)/.test(word)),
  };
}

const BUILD_TARGET = /^(all|build|install|manifest|dist|distdir|distcheck|distmeta|installdeps|(real|dist)?clean)$/;

/** make, and Module::Build's Build. */
function make(args: string[]): Purpose {
  const targets = operandsOf(args, /^(-[fj]|--verbose)$/).filter((word) => !word.includes("="));
  const purposes = targets.map((target): Purpose => {
    if (target === "testcover") return { role: "test", wants: coverageFor("") };
    return /^(dist)?test$/.test(target) ? { role: "test" } : BUILD_TARGET.test(target) ? COVERED : UNKNOWN;
  });
  return joinPurposes([{ role: "build" }, ...purposes]);
}

function configure(args: string[]): Purpose {
  const words = args.filter((word) => !/^(INSTALL_BASE|PREFIX|--install_base|--prefix)=/.test(word));
  const plain = words.filter((word) => !isComputed(word));
  return {
    role: "build",
    wants: { "configure-args": plain.length ? [plain.map(quote).join(" ")] : [] },
    isPartial: plain.length < words.length,
  };
}

function perl(args: string[]): Purpose {
  const at = args.findIndex((word, index) => !/^-./.test(word) && args[index - 1] !== "-I");
  const [script = "", ...rest] = at < 0 ? [] : args.slice(at);
  if (/^(\.\/)?(Makefile|Build)\.PL$/.test(script)) return configure(rest);
  if (/^(\.\/)?Build$/.test(script)) return make(rest);
  return at < 0 && args.some((word) => /^(-v|-V|--version)/.test(word)) ? COVERED : UNKNOWN;
}

/** dzil and minil. */
function authoringTool([verb = "", ...args]: string[]): Purpose {
  const isAuthor = verb === "xtest" || args.some((word) => /^--(author|release|all|develop)$/.test(word));
  if (verb === "cover") return { role: "test", wants: coverageFor(args.join(" ")) };
  if (/^(x?test|smoke)$/.test(verb)) return { role: "test", wants: isAuthor ? AUTHOR_TESTS : {} };
  return /^(authordeps|listdeps|build|dist|clean|install)$/.test(verb) ? COVERED : UNKNOWN;
}

function git([verb = "", ...args]: string[]): Purpose {
  if (verb === "submodule")
    return { ...COVERED, wants: { submodules: [args.includes("--recursive") ? "recursive" : "true"] } };
  if (verb === "config" && args.some((word) => /^(user\.|init\.)/.test(word))) return SETUP;
  return /^(config|fetch|log|status|rev-parse)$/.test(verb) ? COVERED : UNKNOWN;
}

const apt = packageManager("apt-packages");
const PROGRAMS: [RegExp, (args: string[]) => Purpose][] = [
  [/^(apt|apt-get|aptitude)$/, apt],
  [/^brew$/, packageManager("brew-packages")],
  [/^choco$/, packageManager("choco-packages")],
  [/^cpanm$/, (args) => installModules(args, true)],
  [/^(cpm|cpan)$/, installModules],
  [/^carton$/, (args) => (args[0] === "install" ? COVERED : UNKNOWN)],
  [/^((gha-)?prove|yath)$/, runTests],
  [/^([gdn]?make|mingw32-make|Build)$/, make],
  [/^perl$/, perl],
  [/^(dzil|minil)$/, authoringTool],
  [/^cover$/, (args) => ({ role: args.includes("-test") ? "test" : "covered", wants: coverageFor(args.join(" ")) })],
  [/^git$/, git],
  // The scripts of the perldocker/perl-tester images.
  [/^auto-build-and-test-dist$/, () => ({ role: "test", wants: AUTHOR_TESTS })],
  [/^test-dist$/, () => ({ role: "test" })],
  [/^cpan-install-(build|dist)-deps$/, (args) => installModules(args.filter((word) => word.startsWith("--with")))],
  [/^(build-dist|upgrade-perl-helpers)$/, () => COVERED],
  [/^(echo|printf|cat|type|ls|dir|pwd|env|printenv|uname|whoami|id|which|set|shopt|true|:|nproc|date)$/, () => COVERED],
  [/^(grep|sort|head|tail|out-file|\[\[?|test|for|case)$/i, () => COVERED],
  [/^(dpkg|dpkg-reconfigure|debconf-set-selections|add-apt-repository|apt-add-repository|apt-key|gpg)$/, () => SETUP],
  [/^(wget|curl|tee|sleep|locale-gen|update-locale|ldconfig|systemctl|service|mkdir|pip3?)$/, () => SETUP],
  [
    /^(psql|createdb|createuser|pg_isready|pg_ctlcluster|mysql|mysqladmin|mariadb|redis-server|redis-cli)$/,
    () => SETUP,
  ],
  [/^docker$/, (args) => (args.includes("-d") || args.includes("--detach") ? SETUP : UNKNOWN)],
];

/** A command without what only starts it, such as sudo, and the variables that are set in front of it. */
export function unwrapped(words: string[]): { words: string[]; assignments: string[] } {
  const assignments: string[] = [];
  let at = 0;
  for (; at < words.length; at++) {
    const word = words[at] ?? "";
    if (/^[A-Za-z_]\w*=/.test(word)) assignments.push(word);
    else if (/^(carton|carmel)$/.test(word) && words[at + 1] === "exec") at++;
    else if (at > 0 && /^-[unP]$/.test(word)) at++;
    else if (!/^(sudo|env|time|exec|xargs)$/.test(word) && !(at > 0 && word.startsWith("-"))) break;
  }
  return { words: words.slice(at), assignments };
}

function purposeOfCommand([program, ...args]: string[]): Purpose {
  if (!program || (args.length === 1 && /^(--version|-v|-V)$/.test(args[0] ?? "") && !/prove$/.test(program)))
    return COVERED;
  const name = program.replace(/^(\.|\/.*|local\/bin)\/(?=[^/]+$)|\.(exe|bat)$/g, "");
  const isOwnScript = program.startsWith("./") && !/^(Build|cpanm|cpm)$/.test(name);
  if (name === "eval" && args.join(" ").includes("local::lib")) return COVERED;
  return (!isOwnScript && PROGRAMS.find(([pattern]) => pattern.test(name))?.[1](args)) || UNKNOWN;
}

/** The commands of one pipeline, or of one compound statement. */
export function purposeOf(commands: string[][]): Purpose {
  const [first = [], second = []] = commands;
  // As in `curl -L https://cpanmin.us | perl - Some::Module`.
  if (/^(curl|wget) .*(cpanmin\.us|\/cpm\b|\/cpanm\b)/.test(first.join(" ")))
    return second[0] === "perl" || !second.length ? joinPurposes([installModules(second.slice(2), true)]) : UNKNOWN;
  return joinPurposes(commands.map(purposeOfCommand));
}
