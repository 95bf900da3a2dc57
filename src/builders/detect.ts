import fs from "node:fs";
import path from "node:path";
import { failure } from "../diagnose/finding.ts";
import { entriesOf } from "../files.ts";
import { isFile, listSome } from "../text.ts";
import type { Builder, BuilderName } from "./builder.ts";
import { makemaker } from "./makemaker.ts";
import { moduleBuild } from "./module-build.ts";
import { prove } from "./prove.ts";

const MARKS: [BuilderName, string[]][] = [
  ["module-build", ["Build.PL"]],
  ["makemaker", ["Makefile.PL"]],
  ["dzil", ["dist.ini"]],
  ["minilla", ["minil.toml"]],
  ["prove", ["cpanfile", "t"]],
];

/** Settles the `builder` input by what `dir` holds. */
export function chooseBuilder(dir: string, wanted: BuilderName | "auto"): BuilderName {
  if (!fs.statSync(dir, { throwIfNoEntry: false })?.isDirectory())
    throw failure("no-distribution", `${dir} is not a folder.`);
  const marks = MARKS.filter(([name]) => wanted === "auto" || wanted === name);
  const [found] = marks.find(([, files]) => files.some((file) => fs.existsSync(path.join(dir, file)))) ?? [];
  if (found) return found;

  const sought = marks.flatMap(([, files]) => files.map((file) => (file === "t" ? "t/" : file))).join(", ");
  const scripts = ["Makefile.PL", "Build.PL", "dist.ini"];
  const nearby = entriesOf(dir).flatMap(({ name }) =>
    scripts.some((file) => isFile(path.join(dir, name, file))) ? name : [],
  );
  const lead = nearby.length ? ` There is one in ${listSome(nearby)}.` : "";
  throw failure(
    "no-distribution",
    `${dir} has no distribution${wanted === "auto" ? "" : ` for builder ${wanted}`}: looked for ${sought}.${lead}`,
  );
}

/** The toolchain that builds `dir`. Dist::Zilla and Minilla write a folder for one of the others. */
export function builderFor(name: BuilderName, dir: string): Builder {
  if (name === "makemaker") return makemaker;
  if (name === "module-build") return moduleBuild;
  if (name === "prove") return prove;
  if (isFile(path.join(dir, "Build.PL"))) return moduleBuild;
  if (isFile(path.join(dir, "Makefile.PL"))) return makemaker;
  throw failure("configure-failed", "The built distribution has no Makefile.PL or Build.PL.", {
    file: "dist.ini",
    hint: "Add [MakeMaker] or [@Basic] to dist.ini.",
  });
}
