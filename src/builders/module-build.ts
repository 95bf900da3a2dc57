// Module::Build and its kin: any Build.PL.

import path from "node:path";
import { finding } from "../findings/finding.ts";
import { authoringToolOf } from "../project/generated-script.ts";
import { findLine, isFile, readSource } from "../system/text.ts";
import { type Builder, configureCommand, perlCommand } from "./builder.ts";

/** Any Build.PL: Module::Build, Module::Build::Tiny and their kin. `perl Build` needs no wrapper on Windows. */
export const moduleBuild: Builder = {
  name: "module-build",
  script: { file: "Build.PL", product: "Build" },
  configure: (buildDir, args) => configureCommand(buildDir, "Build.PL", args),

  identify(_buildDir, output) {
    const [, name, version] = /^Creating new '.*' script for '(.*)' version '(.*)'/m.exec(output.join("\n")) ?? [];
    return { name, version };
  },

  build: (buildDir) => perlCommand(buildDir, "Build"),
  test: (buildDir) => perlCommand(buildDir, "Build", "test"),
  install: (buildDir) => perlCommand(buildDir, "Build", "install"),

  distAction(built, copy, args) {
    if (!isFile(path.join(built.dir, "_build", "build_params"))) return undefined; // Only Module::Build has one.
    const script = readSource(built.dir, "Build.PL");
    // A Build.PL that Minilla or Dist::Zilla wrote comes with its META, which this action would write again, wrongly.
    if (authoringToolOf(script) && isFile(path.join(copy.dir, "META.json"))) return undefined;
    const signs = /'sign' => (?!undef|0|'0?')/.test(readSource(built.dir, "_build/build_params"));
    const line = findLine(script, (row) => /\bsign\b/.test(row));
    return {
      commands: [configureCommand(copy, "Build.PL", args), perlCommand(copy, "Build", "distdir", "--sign", "0")],
      findings: signs ? [finding("signing-skipped", "Build.PL asks for a signature.", { file: "Build.PL", line })] : [],
    };
  },
};
