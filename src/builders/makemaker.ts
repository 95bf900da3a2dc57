// ExtUtils::MakeMaker and Module::Install: any Makefile.PL.

import fs from "node:fs";
import path from "node:path";
import { finding } from "../findings/finding.ts";
import { forOldMakeMaker } from "../perl/environment.ts";
import { readManifest } from "../project/manifest.ts";
import { writeFile } from "../system/files.ts";
import { findLine, isFile, readSource } from "../system/text.ts";
import { type BuildDir, type Builder, type BuilderFiles, configureCommand } from "./builder.ts";
import { makeCommand, parallelFlags, requireMake, withFewerShells } from "./make.ts";
import { readRules, wouldRemake } from "./makefile-rules.ts";

/** Latin-1 keeps every byte as it is, for writing back. */
const makefileOf = (buildDir: BuildDir, encoding: "utf8" | "latin1" = "utf8") =>
  fs.readFileSync(path.join(buildDir.dir, "Makefile"), encoding);

const macro = (makefile: string, name: string) => new RegExp(`^${name} += *(.*?) *\\r?$`, "m").exec(makefile)?.[1];

const PHASES = {
  PREREQ_PM: "runtime",
  BUILD_REQUIRES: "build",
  TEST_REQUIRES: "test",
  CONFIGURE_REQUIRES: "configure",
};

/** The first MakeMaker whose MYMETA has TEST_REQUIRES. */
const KNOWS_EVERY_PHASE = 6.6303;

const BLIB_MACROS = ["LIBDIR", "ARCHLIB", "AUTODIR", "ARCHAUTODIR", "BIN", "SCRIPT", "MAN1DIR", "MAN3DIR"];

/** Makes blib's folders as the Makefile would, which spends a Perl launch on each: most of a small build's time. */
function makeBlib(buildDir: BuildDir): void {
  const makefile = makefileOf(buildDir);
  const expand = (name: string, depth = 0): string =>
    (depth < 5 ? (macro(makefile, name) ?? "$") : "$").replace(/\$\((\w+)\)/g, (_, inner) => expand(inner, depth + 1));
  for (const folder of BLIB_MACROS.map((name) => expand(`INST_${name}`))) {
    const marker = path.join(buildDir.dir, folder, ".exists");
    if (/^blib[\w/\\]*$/.test(folder) && !fs.existsSync(marker)) writeFile(marker, "");
  }
}

/** make reads these in preference to Makefile. One that does not ship is for the author's own tasks. */
function ownMakefileFlags({ dir }: BuildDir): string[] {
  const preferred = ["GNUmakefile", "BSDmakefile"].filter((file) => isFile(path.join(dir, file)));
  const isShipped = (name: string) => readManifest(dir)?.some(({ file }) => file === name);
  return preferred.some((name) => !isShipped(name)) ? ["-f", "Makefile"] : [];
}

const make = (buildDir: BuildDir, ...args: string[]) => makeCommand(buildDir, ...ownMakefileFlags(buildDir), ...args);

const files: BuilderFiles = {
  kindOf(name, says) {
    if (/^pm_to_blib(\.ts)?$/.test(name)) return says(/^$/) ? "copy-stamp" : undefined;
    if (name.startsWith("_eumm/")) return "notes";
    if (!/^Makefile(\.old)?$/.test(name) || !says(/generated automatically by MakeMaker/)) return undefined;
    return name === "Makefile" ? "settings" : "notes";
  },
  targets(dir) {
    // `$(OBJECT) : $(FIRST_MAKEFILE)` has no commands, but it lists the objects.
    const made = readRules(path.join(dir, "Makefile")).flatMap(({ targets, hasCommands }) =>
      targets.filter((file) => hasCommands || /\.(o|obj)$/.test(file)),
    );
    // A lower-case word such as `test` or `config` names an action.
    return made.filter((file) => !/^([a-z_]+|Makefile)$/.test(file));
  },
  folders: ["_eumm", "inc/.author"],
};

export const makemaker: Builder = {
  name: "makemaker",
  script: { file: "Makefile.PL", product: "Makefile" },
  files,
  refusesDate: (dir, file, mtimeMs) => path.basename(file) === "Makefile" && wouldRemake(path.join(dir, file), mtimeMs),

  configure(buildDir, args, manPages) {
    const env = forOldMakeMaker(buildDir.env, buildDir.perl, buildDir.platform);
    const PERL_MM_OPT = `${env.PERL_MM_OPT ?? ""}${manPages ? "" : " INSTALLMAN1DIR=none INSTALLMAN3DIR=none"}`;
    return configureCommand({ ...buildDir, env: { ...env, PERL_MM_OPT } }, "Makefile.PL", args);
  },

  // MYMETA cannot be used for this, because it repeats a committed META.json even when that is out of date.
  identify(buildDir) {
    const makefile = makefileOf(buildDir);
    const version = macro(makefile, "VERSION");
    const versionFrom = macro(makefile, "VERSION_FROM") || undefined;
    const unread = version === "undef" || (version === "0" && !/^# +VERSION => q\[0\]/m.test(makefile));
    return {
      name: macro(makefile, "DISTNAME"),
      version: unread ? "" : version,
      versionFrom: versionFrom?.replaceAll("\\", "/"),
    };
  },

  // Every MakeMaker repeats its arguments in a comment: "#  PREREQ_PM => { Foo=>q[1.2] }".
  fallbackPrereqs(buildDir) {
    const makefile = makefileOf(buildDir);
    const isOld = Number(macro(makefile, "MM_VERSION")?.replace("_", "")) < KNOWS_EVERY_PHASE;
    const mymeta = readSource(buildDir.dir, "MYMETA.json") || readSource(buildDir.dir, "MYMETA.yml");
    // An old one may have left out a higher range of a module that it does name.
    const named = new Set(isOld ? [] : mymeta.match(/\w+(?:::\w+)*/g));
    const declared = Object.entries(PHASES).flatMap(([key, phase]) => {
      const list = new RegExp(`^# +${key} => \\{(.*)\\}`, "m").exec(makefile)?.[1] ?? "";
      return [...list.matchAll(/([\w:]+)=>(?:q\[(.*?)\]|undef)/g)].map(([, module = "", range]) => ({
        module,
        range: range || "0",
        phase,
        relation: "requires",
      }));
    });
    return declared.filter(({ module }) => !named.has(module));
  },

  prepare: makeBlib,
  build: (buildDir, jobs) => make(buildDir, ...parallelFlags(requireMake(buildDir), jobs)),
  // TEST_FILE is test.pl. In its place, Perl gets a program that does nothing.
  test: (buildDir, harnessOnly) => make(buildDir, "test", ...(harnessOnly ? ["TEST_FILE=-e1"] : [])),
  install: (buildDir) => make(buildDir, "pure_install"),

  // The checkout's own Makefile serves in the copy: it saves a configure, and keeps whatever author mode decided.
  distAction(built, copy) {
    const makefile = makefileOf(built, "latin1");
    const unsigned = makefile.replace(/^(distdir *:.*?) distsignature\b/m, "$1");
    // `make dist` runs PREOP between making the folder and packing it. One that signs, uploads or asks is left out.
    const preop = macro(makefile, "PREOP");
    const target = preop && !/\b(sign|cpansign|upload|gpg|git|dist_preop)\b/.test(preop) ? "\n\t-$(PREOP)" : "";
    fs.writeFileSync(
      path.join(copy.dir, "Makefile"),
      `${withFewerShells(unsigned)}\ndist_build_folder : distdir${target}\n`,
      "latin1",
    );
    const line = findLine(readSource(built.dir, "Makefile.PL"), (row) => /\bSIGN\b|^\s*sign\b/.test(row));
    const findings =
      unsigned === makefile
        ? []
        : [finding("signing-skipped", "Makefile.PL asks for a signature.", { file: "Makefile.PL", line })];
    return { commands: [makeCommand(copy, "-f", "Makefile", "dist_build_folder")], findings };
  },
};
