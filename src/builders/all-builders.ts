// The list of builders, and the choice among them.

import fs from "node:fs";
import path from "node:path";
import { failure } from "../findings/finding.ts";
import { EXAMPLE_FOLDERS } from "../project/folders.ts";
import { entriesOf } from "../system/files.ts";
import { isFile, listSome } from "../system/text.ts";
import type { AuthoringTool } from "./authoring-tool.ts";
import type { Builder, BuilderName } from "./builder.ts";
import { buildWithDzil } from "./dzil.ts";
import { makemaker } from "./makemaker.ts";
import { buildWithMinilla } from "./minilla.ts";
import { moduleBuild } from "./module-build.ts";
import { prove } from "./prove.ts";

interface BuilderEntry {
  /** Any of these shows that a folder is for this builder. */
  marks: string[];
  builder?: Builder;
  /** In place of a builder: it writes a folder for one of the others. */
  authoringTool?: AuthoringTool;
}

/** Every builder, in the order that `builder: auto` tries them. */
const BUILDERS: Record<BuilderName, BuilderEntry> = {
  "module-build": { marks: ["Build.PL"], builder: moduleBuild },
  makemaker: { marks: ["Makefile.PL"], builder: makemaker },
  dzil: { marks: ["dist.ini"], authoringTool: buildWithDzil },
  minilla: { marks: ["minil.toml"], authoringTool: buildWithMinilla },
  prove: { marks: ["cpanfile", "t"], builder: prove },
};

export const BUILDER_NAMES = Object.keys(BUILDERS);

/** The files and folders that show a folder to be a distribution's root. */
export const BUILDER_MARKS = Object.values(BUILDERS).flatMap(({ marks }) => marks);

/** What each builder writes. A checkout may hold the products of any of them. */
export const BUILDER_FILES = Object.values(BUILDERS).flatMap(({ builder }) => builder?.files ?? []);

export const authoringToolFor = (name: BuilderName): AuthoringTool | undefined => BUILDERS[name]?.authoringTool;

const SCRIPTS = BUILDER_MARKS.filter((mark) => mark.includes("."));
/** Tests, examples, other people's code and built copies. A Makefile.PL there is no distribution of the repository. */
const NOT_OWN = new RegExp(
  `^(\\..*|x?t|${EXAMPLE_FOLDERS}|corpus|share|inc|blib|local|vendor|node_modules|third.?party|.*-v?\\d+\\.[\\d._]+(-TRIAL)?)$`,
);
/** A bundled C library may have a Makefile.PL too, but none of these. */
const PERL_CONTENT = /^(lib|t|MANIFEST|Changes|cpanfile|dist\.ini|minil\.toml|.*\.pm)$/;

/** The folders below `dir` that are the root of a distribution, sorted. One inside another is a part of that one. */
export function distributionsBelow(dir: string, depth = 4): string[] {
  const folders = depth ? entriesOf(dir).filter((entry) => entry.isDirectory() && !NOT_OWN.test(entry.name)) : [];
  return folders
    .flatMap(({ name }) => {
      const names = entriesOf(path.join(dir, name)).map((entry) => entry.name);
      if (names.some((file) => SCRIPTS.includes(file)))
        return names.some((file) => PERL_CONTENT.test(file)) ? name : [];
      return distributionsBelow(path.join(dir, name), depth - 1).map((folder) => `${name}/${folder}`);
    })
    .sort();
}

/** Chooses the builder from the `builder` input and the files in `dir`. */
export function chooseBuilder(dir: string, wanted: string): BuilderName {
  if (!fs.statSync(dir, { throwIfNoEntry: false })?.isDirectory())
    throw failure("no-distribution", `${dir} is not a folder.`);
  const marks = Object.entries(BUILDERS).filter(([name]) => wanted === "auto" || wanted === name);
  const [found] = marks.find(([, { marks: files }]) => files.some((file) => fs.existsSync(path.join(dir, file)))) ?? [];
  if (found) return found;

  const sought = marks.flatMap(([, { marks: files }]) => files.map((file) => (file === "t" ? "t/" : file))).join(", ");
  const nearby = distributionsBelow(dir);
  const lead = nearby.length ? ` There is one in ${listSome(nearby, 20)}.` : "";
  const hint =
    "Name one of these folders, as `working-directory` or as dist-build FOLDER. dist-build init writes a workflow for each.";
  throw failure(
    "no-distribution",
    `${dir} has no distribution${wanted === "auto" ? "" : ` for builder ${wanted}`}: looked for ${sought}.${lead}`,
    nearby.length ? { hint } : {},
  );
}

/** The toolchain that builds `dir`. Dist::Zilla and Minilla write a folder for one of the others. */
export function builderFor(name: BuilderName, dir: string): Builder {
  const own = BUILDERS[name]?.builder;
  if (own) return own;
  if (isFile(path.join(dir, "Build.PL"))) return moduleBuild;
  if (isFile(path.join(dir, "Makefile.PL"))) return makemaker;
  throw failure("configure-failed", "The built distribution has no Makefile.PL or Build.PL.", {
    file: "dist.ini",
    hint: "Add [MakeMaker] or [@Basic] to dist.ini.",
  });
}
