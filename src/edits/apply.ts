// Makes a list of edits in memory: chooses the file of each, and combines those that meet in one file.

import type { Declaration, Edit } from "../findings/fix.ts";
import { perlNumber, perlRelease } from "../perl/names.ts";
import { isInTests } from "../project/folders.ts";
import { isGeneratedScript } from "../project/generated-script.ts";
import { declareInBuildPl, declareInMakefilePl, renameKey } from "./arguments.ts";
import { declareInDistIni } from "./dist-ini.ts";
import { withPlainLines } from "./line-ends.ts";
import { editManifest } from "./manifest.ts";
import { builderNeededFor } from "./phases.ts";
import { useLibDot, useOwnPerl } from "./source-lines.ts";
import { declareInCpanfile, declareInModuleInstall } from "./statements.ts";

/** Where and how a distribution declares its prerequisites. */
export type DeclarationStyle = "dist.ini" | "cpanfile" | "META.json" | "Module::Install" | "Build.PL" | "Makefile.PL";

/** A file's contents are text with one character for each byte. */
export interface Editable {
  /** Undefined for a file that may not be edited. */
  read(file: string): string | undefined;
  stylesFor(declaration: Declaration): DeclarationStyle[];
  /** 0 when none is declared. */
  minimumPerl: number;
}

export interface FileEdit {
  file: string;
  before: string;
  after: string;
}

export interface Edited {
  files: FileEdit[];
  /** All that the new files should declare beyond the old ones. */
  declarations: Declaration[];
}

type Declare = (text: string, declaration: Declaration) => string | undefined;

const DECLARERS: Record<DeclarationStyle, Declare> = {
  "Makefile.PL": declareInMakefilePl,
  "Module::Install": declareInModuleInstall,
  "Build.PL": declareInBuildPl,
  cpanfile: declareInCpanfile,
  "dist.ini": declareInDistIni,
  "META.json": () => undefined, // A tool writes it.
};

export const asBytes = (text: string): string => Buffer.from(text).toString("latin1");

/** Tools say so in a comment at the top of what they write. */
const isGenerated = (text: string) =>
  isGeneratedScript(
    text
      .split("\n", 8)
      .filter((line) => /^[^\w'"]*[#;]/.test(line))
      .join("\n"),
  );

/** A key is corrected before anything is added to it. What run time gets is there for the later phases too. */
function turnOf(edit: Edit): number {
  return edit.kind === "declare" ? ["runtime", "configure", "build", "test"].indexOf(edit.phase) : -1;
}

/** Undefined unless every edit can be made. One that is already made changes nothing. */
export function applyEdits(edits: readonly Edit[], project: Editable): Edited | undefined {
  const files = new Map<string, FileEdit>();
  const declarations: Declaration[] = [];
  const perls = edits.map((edit) => (edit.kind === "declare" && edit.module === "perl" ? edit.version : undefined));
  const minimumPerl = Math.max(project.minimumPerl, ...perls.map((version) => perlNumber(version ?? "0")));

  function changeBytes(file: string, edit: (bytes: string) => string | undefined): boolean {
    const before = files.get(file)?.before ?? project.read(file);
    if (before === undefined || isGenerated(before)) return false;
    const after = edit(files.get(file)?.after ?? before);
    if (after !== undefined) files.set(file, { file, before, after });
    return after !== undefined;
  }
  const change = (file: string, edit: (text: string) => string | undefined) =>
    changeBytes(file, (bytes) => withPlainLines(bytes, edit));

  function declare(declaration: Declaration, style: DeclarationStyle): boolean {
    return change(style === "Module::Install" ? "Makefile.PL" : style, (text) => {
      const edited = DECLARERS[style](text, declaration);
      const needed = edited ? builderNeededFor(style, text, edited, minimumPerl) : [];
      declarations.push(declaration, ...needed);
      return needed.reduce((last, builder) => last && DECLARERS[style](last, builder), edited);
    });
  }

  function make(edit: Edit): boolean {
    switch (edit.kind) {
      case "declare": {
        if (edit.coreSince && perls.some((version) => perlNumber(version ?? "0") >= (edit.coreSince ?? 0))) return true;
        const styles = project.stylesFor(edit);
        return styles.length > 0 && styles.every((style) => declare(edit, style));
      }
      case "manifest":
        return change("MANIFEST", (text) =>
          editManifest(text, edit.add && asBytes(edit.add), edit.drop && asBytes(edit.drop)),
        );
      case "rename-key":
        return change("Makefile.PL", (text) => renameKey(text, edit.from, edit.to));
      case "use-lib":
        // Installed code must not load from whatever folder its user is in.
        if (!isInTests(edit.file) && !/^(\w+\.PL|test\.pl)$/.test(edit.file)) return false;
        return change(edit.file, (text) => useLibDot(text, asBytes(edit.loaded)));
      case "own-perl":
        return change(edit.file, useOwnPerl);
      case "shebang":
        return changeBytes(edit.file, (bytes) => bytes.replace(/^(#![^\r\n]*)\r+\n/, "$1\n"));
    }
  }

  if (!edits.toSorted((a, b) => turnOf(a) - turnOf(b)).every(make)) return undefined;
  return { files: [...files.values()].filter(({ before, after }) => before !== after), declarations };
}

/** What an edit does, as the start of a sentence. */
export function describeEdit(edit: Edit): string {
  switch (edit.kind) {
    case "declare": {
      const { module, version, phase } = edit;
      if (module === "perl") return `Raise the minimum Perl to ${perlRelease(perlNumber(version ?? "0"))}`;
      return `Require ${module}${version ? ` ${version}` : ""}${phase === "runtime" ? "" : ` for the ${phase} phase`}`;
    }
    case "manifest":
      if (edit.add && edit.drop) return `Spell ${edit.drop} as ${edit.add}`;
      return edit.add ? `List ${edit.add}` : `Stop listing ${edit.drop}`;
    case "rename-key":
      return `Spell ${edit.from} as ${edit.to}`;
    case "use-lib":
      return "Add use lib '.'";
    case "own-perl":
      return "Run $^X in place of perl";
    case "shebang":
      return "Remove the carriage return from the #! line";
  }
}
