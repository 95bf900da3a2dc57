// Tells Perl code that only declares things from code that looks at the machine. In doubt, it looks.

/** The toolchain's modules, and those that neither read nor probe anything as they are used. */
const KNOWN_MODULES = new Set(
  `strict warnings utf8 vars constant version Config Carp File::Spec File::Spec::Functions File::Basename
   ExtUtils::MakeMaker Module::Build Module::Build::Tiny File::ShareDir::Install CPAN::Meta CPAN::Meta::Requirements`.split(
    /\s+/,
  ),
);

const FUNCTIONS = "open|sysopen|opendir|readline|readlink|l?stat|system|exec|qx|fork|(local|gm)?time|rand|getpw\\w+";
const WRITERS = "unlink|rename|mkdir|symlink|chdir|chmod|utime";
/** Methods and settings by which a builder probes the machine for the script. */
const BUILDER_PROBES = String.raw`auto_features|have_c_compiler|cbuilder|check_installed\w*|maybe_command|parse_version|DIR`;
const LOOKS_AROUND = new RegExp(
  [
    String.raw`(?<![\w$@%/-])(${FUNCTIONS}|${WRITERS}|${BUILDER_PROBES})\b|\x60|@INC|\$\^T|\$\$(?![\w{])`,
    // `do './file'`, `require $module` and `eval "use $module"`.
    String.raw`\b(do|require|use)\s*(['"$(]|q[qw]?\W)`,
    // A file test, unless of a plain relative name such as `-f 'META.yml'`.
    String.raw`(?<![\w-])-[rwxezsfdlMAC](?![\w-])(?!\s*\(?\s*['"][\w.][\w./-]*['"])`,
    // A library to link with, or a path that leads out of the distribution.
    String.raw`(?<![\w-])-l\w|\.\./|\bupdir\b|['"\s<](-[IL])?(~?/[\w.]|[A-Z]:[\\/])`,
  ].join("|"),
);

const codeOf = (text: string) => text.replace(/^__END__[\s\S]*/m, "").replace(/^\s*#.*/gm, "");

/** Matches `our $VERSION = do { require Foo; $Foo::V }`, which the toolchain runs to learn the version. */
export const COMPUTED_VERSION = /^(?=.*\$[\w:]*VERSION\b\)?\s*=).*(\b(do|open|qx|require)\b|\buse [A-Z]|`)/m;

/**
 * The modules that a configure script or a cpanfile loads, if its result depends on nothing else but Perl, the
 * environment and the names of the distribution's files. Otherwise undefined.
 */
export function selfContainedLoads(text: string): string[] | undefined {
  const code = codeOf(text);
  const loads = [...code.matchAll(/\b(?:use|require)\s+(?!v?\d)([\w:]+)/g)].map(([, module = ""]) => module);
  return loads.every((module) => KNOWN_MODULES.has(module)) && !LOOKS_AROUND.test(code) ? loads : undefined;
}

/** Whether a configure script adds steps to the build, or copies files under other names. */
export const extendsBuild = (text: string): boolean =>
  /\b(sub\b|subclass|postamble|PL_files|p(m|od)_files|PM\b|PM_FILTER|depend\b|MYEXTLIB)/i.test(
    codeOf(text).replace(/\.pm\b/g, ""),
  );
