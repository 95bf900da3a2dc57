// Module::Build, Module::Build::Tiny and similar builders: any Build.PL.

import path from "node:path";
import { finding } from "../findings/finding.ts";
import { authoringToolOf } from "../project/generated-script.ts";
import { OLD_KEYS } from "../project/meta.ts";
import type { Prereq } from "../project/requirement.ts";
import type { Command } from "../system/child.ts";
import { splitList } from "../system/platform.ts";
import { findLine, isFile, readSource } from "../system/text.ts";
import { type BuildDir, type Builder, type BuilderFiles, configureCommand, perlCommand } from "./builder.ts";

/** What Module::Build keeps of its arguments, as Data::Dumper writes it. The other builders keep no such file. */
const parametersOf = ({ dir }: BuildDir) => readSource(dir, "_build", "build_params");

/** Before 0.35_01 it writes no MYMETA, and before 0.4004 it leaves test_requires out. */
function fallbackPrereqs(buildDir: BuildDir): Prereq[] {
  if (/'test_requires' =>/.test(readSource(buildDir.dir, "_build", "prereqs"))) return [];
  const parameters = parametersOf(buildDir);
  return Object.entries(OLD_KEYS).flatMap(([key, [phase, relation]]) => {
    const list = new RegExp(`'${key}' => \\{([^}]*)`).exec(parameters)?.[1] ?? "";
    return [...list.matchAll(/'([\w:]+)' => (?:'([^']*)'|([\d.]+)|undef)/g)].map(([, module = "", text, number]) => ({
      module,
      range: text || number || "0",
      phase,
      relation,
    }));
  });
}

/** Before 0.35_03 it does not read PERL_MB_OPT, and would install in Perl's own folders. */
function installCommand(buildDir: BuildDir): Command {
  const [prefix] = splitList(buildDir.env.PERL_LOCAL_LIB_ROOT, buildDir.platform);
  const parameters = parametersOf(buildDir);
  const lacksInstallBase = parameters !== "" && !/'install_base' => '/.test(parameters);
  return perlCommand(buildDir, "Build", "install", ...(prefix && lacksInstallBase ? ["--install_base", prefix] : []));
}

const files: BuilderFiles = {
  kindOf(name, says) {
    if (/^(_build\/build_params|_build_params)$/.test(name)) return "settings";
    if (name === "_build/magicnum") return "launcher";
    if (/^_build\/(auto_features|cleanup|config_data|features|notes|prereqs|runtime_params)$/.test(name))
      return "notes";
    return /^Build(\.bat)?$/.test(name) && says(/use Module::Build|magic_number_matches/) ? "launcher" : undefined;
  },
  // Module::Build lists each file that it makes, such as `'lib/Demo/Sum.o' => 1`, for its clean action.
  targets: (dir) =>
    [...readSource(dir, "_build", "cleanup").matchAll(/'([^']+)' =>/g)].map(([, file = ""]) =>
      path.posix.normalize(file.replaceAll("\\\\", "/")),
    ),
  folders: ["_build"],
};

/** `perl Build` needs no wrapper on Windows. */
export const moduleBuild: Builder = {
  name: "module-build",
  script: { file: "Build.PL", product: "Build" },
  files,
  alwaysCompiles: (dir) => isFile(path.join(dir, "_build_params")), // Module::Build::Tiny
  configure: (buildDir, args) => configureCommand(buildDir, "Build.PL", args),

  identify(_buildDir, output) {
    const [, name, version] = /^Creating new '.*' script for '(.*)' version '(.*)'/m.exec(output.join("\n")) ?? [];
    return { name, version };
  },

  fallbackPrereqs,
  build: (buildDir) => perlCommand(buildDir, "Build"),
  test: (buildDir) => perlCommand(buildDir, "Build", "test"),
  install: installCommand,

  distAction(built, copy, args) {
    if (!isFile(path.join(built.dir, "_build", "build_params"))) return undefined; // Only Module::Build has one.
    const script = readSource(built.dir, "Build.PL");
    // A Build.PL that Minilla or Dist::Zilla wrote comes with its META, which this action would write again, wrongly.
    if (authoringToolOf(script) && isFile(path.join(copy.dir, "META.json"))) return undefined;
    const signs = /'sign' => (?!undef|0|'0?')/.test(parametersOf(built));
    const line = findLine(script, (row) => /\bsign\b/.test(row));
    return {
      commands: [configureCommand(copy, "Build.PL", args), perlCommand(copy, "Build", "distdir", "--sign", "0")],
      findings: signs ? [finding("signing-skipped", "Build.PL asks for a signature.", { file: "Build.PL", line })] : [],
    };
  },
};
