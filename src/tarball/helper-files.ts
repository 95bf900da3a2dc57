// Finds the untracked files that a dist action may need, such as author tools that configure fetched.

import path from "node:path";
import type { Distribution } from "../builders/builder.ts";
import { isBuildProduct } from "../project/build-products.ts";
import { type Checkout, VERSION_CONTROL } from "../project/checkout.ts";
import { entriesOf, walk } from "../system/files.ts";
import { readSource } from "../system/text.ts";

/** The dist action writes these itself, and must not find an earlier run's. */
const REMADE = /^(MANIFEST(\.bak)?|META(_new)?\.\w+|SIGNATURE|Makefile)$/;
/** Matches `maint/Makefile.PL.include` and `stamp.pl`: code of the build, which may name further files. */
const TOOL = /^(?!(lib|x?t|bin|script)\/).*\.(pl|PL|sh|mk|include)$/;
const COMPILED = /\.(o|obj|so|dll|a|bs|def|xsc|gz|zip|tar)$/;

/** Each relative path in `text`, and the folders above it: "-IKit/lib" names "Kit" and "Kit/lib". */
function pathsIn(text: string): Set<string> {
  const paths = new Set<string>();
  for (const word of new Set(text.replaceAll("\\", "/").match(/[\w.+/-]{1,300}/g))) {
    const parts = word.replace(/^(-I)?(\.?\/)?/, "").split("/");
    for (const index of parts.keys()) paths.add(parts.slice(0, index + 1).join("/"));
  }
  return paths;
}

/** The untracked files and folders that are named in the configure script, the file that it writes, or their tools. */
export function helperFiles({ dir, files }: Checkout, { builder, buildDir, name }: Distribution): string[] {
  if (!builder.script) return [];
  const { file: script, product } = builder.script;
  const namedIn = (sources: string[]) => pathsIn(sources.map((file) => readSource(buildDir.dir, file)).join("\n"));
  const inside = (folder: string) => entriesOf(path.join(buildDir.dir, folder)).map((item) => `${folder}/${item.name}`);
  const isSettings = (file: string) => builder.files?.kindOf(file, () => true) === "settings";
  const direct = namedIn([script, product, ...(builder.files?.folders ?? []).flatMap(inside).filter(isSettings)]);
  const tools = files.filter((file) => direct.has(file) && TOOL.test(file));
  const named = new Set([...direct, ...namedIn(tools)]);
  const tracked = new Set(files);
  const folders = new Set([""]);
  for (const file of files) for (const { index } of file.matchAll(/\//g)) folders.add(file.slice(0, index + 1));
  const isUnwanted = (file: string) => VERSION_CONTROL.test(file) || isBuildProduct(file) || COMPILED.test(file);
  const isOldDistFolder = (file: string) => file.startsWith(`${name}-`) && /-v?\d/.test(file);

  return [...folders].flatMap((folder) =>
    entriesOf(path.join(dir, folder)).flatMap((entry) => {
      const file = folder + entry.name;
      if (!named.has(file) || tracked.has(file) || folders.has(`${file}/`)) return [];
      if (isUnwanted(file) || REMADE.test(file) || isOldDistFolder(file)) return [];
      if (!entry.isDirectory()) return [file];
      return walk(path.join(dir, file), (inner) => isUnwanted(`${file}/${inner}`)).map((inner) => `${file}/${inner}`);
    }),
  );
}
