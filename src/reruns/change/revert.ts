// Reverts edits in a sandbox. Where the build only copies a file, its copies are edited too, which saves a build.

import fs from "node:fs";
import path from "node:path";
import type { SourceMap } from "../../diagnose/source-map.ts";
import { groupBy } from "../../findings/finding.ts";
import {
  type DiffEdit,
  type FileVersion,
  hunksBetween,
  reverted,
  splitLines,
  withoutHunks,
} from "../../project/change/edits.ts";
import { linkTo } from "../../project/copy-place.ts";
import { entriesOf, realPath, remove, walk } from "../../system/files.ts";
import { isFile } from "../../system/text.ts";
import type { SandboxChange } from "../change.ts";
import type { SandboxOrigin } from "../sandbox.ts";

/** The folder that the tests ran in, and the ways to make another. */
export interface RevertSite {
  dir: string;
  sources: SourceMap;
  /** What that folder was built from: the checkout, or the folder that a tool or a tarball gave. */
  unbuilt: SandboxOrigin["content"];
  /** That folder, if it is not the checkout. */
  generated?: string;
  /** Has Dist::Zilla or Minilla write the distribution again, from a checkout with these files. */
  regenerated?(files: FileWrites): SandboxOrigin["content"];
}

/** What each path is to hold. Undefined removes the file. */
export type FileWrites = Map<string, Omit<FileVersion, "file"> | undefined>;

export interface Reversal {
  change: SandboxChange;
  /** Set if it takes a new build. */
  content?: SandboxOrigin["content"];
}

/** No builder reads these, though a test may. */
const NOT_BUILT =
  /^(x?t|eg|examples?|docs?|corpus|\.github)\/|^(\.[\w.-]+|[^/]+\.md|(Change(s|Log)|README|LICEN[CS]E|TODO)[\w.]*)$/;
const MODULE = /^lib\/.*\.(pm|pod)$/;
/** What an authoring tool reads, to write other files. */
const OF_THE_TOOL = /^(dist\.ini|weaver\.ini|minil\.toml|cpanfile|inc\/.*|builder\/.*|\.\.\/.*)$/;

/** A sandbox has links to folders of the checkout. Each on the way to `file` becomes a folder, with links inside. */
function ownFolderFor(dir: string, file: string): string {
  let folder = dir;
  for (const part of file.split("/").slice(0, -1)) {
    folder = path.join(folder, part);
    const stat = fs.lstatSync(folder, { throwIfNoEntry: false });
    if (stat?.isDirectory()) continue;
    const target = stat?.isSymbolicLink() && realPath(folder);
    if (stat) fs.unlinkSync(folder);
    fs.mkdirSync(folder);
    if (target) for (const { name } of entriesOf(target)) linkTo(path.join(target, name), path.join(folder, name));
  }
  return path.join(dir, file);
}

export function writeFiles(dir: string, files: FileWrites): void {
  for (const file of files.keys()) remove(ownFolderFor(dir, file));
  for (const [file, version] of files) {
    if (!version) continue;
    const [to, bytes] = [ownFolderFor(dir, file), Buffer.from(version.content, "latin1")];
    if (version.type === "link") fs.symlinkSync(bytes, to);
    else fs.writeFileSync(to, bytes, { mode: version.type === "executable" ? 0o755 : 0o644 });
  }
}

/** The files of the checkout without `edits`. */
export function sourceWrites(edits: DiffEdit[]): FileWrites {
  const writes: FileWrites = new Map(edits.map(({ file }) => [file, undefined]));
  for (const [versions, own] of groupBy(edits, ({ versions }) => versions)) {
    const old = reverted(versions, own);
    if (old) writes.set(old.file, old);
  }
  return writes;
}

/** Reverts `edits` in a copy of their file to which a tool has added. Undefined if it has touched the same lines. */
function revertedInCopy(source: string, copy: string, edits: DiffEdit[]): string | undefined {
  if (edits.some(({ kind }) => kind !== "lines")) return undefined;
  const lines = splitLines(copy);
  const ofTool = hunksBetween(splitLines(source), lines);
  const moved = edits.flatMap((edit) => {
    let shift = 0;
    for (const { start, added, removed } of ofTool) {
      if (start - shift >= edit.start + edit.added.length) break;
      if (start - shift + removed.length > edit.start) return [];
      shift += added.length - removed.length;
    }
    return { ...edit, start: edit.start + shift };
  });
  return moved.length === edits.length ? withoutHunks(lines, moved) : undefined;
}

export class Reverter {
  /** By source file, the files in blib/ that were made from it. */
  private readonly copies: Map<string | undefined, string[]>;
  private readonly hasBlib: boolean;
  /** A .PL file may make anything out of any module. */
  private readonly hasGenerators: boolean;

  constructor(
    private readonly site: RevertSite,
    edits: DiffEdit[],
  ) {
    const names = new Set(edits.map(({ file }) => path.posix.basename(file)));
    const built = walk(path.join(site.dir, "blib")).filter((file) => names.has(path.posix.basename(file)));
    const inBlib = built.map((file) => `blib/${file}`);
    this.copies = groupBy(inBlib, (file) => site.sources.locate(file)?.file);
    this.hasBlib = fs.existsSync(path.join(site.dir, "blib/lib"));
    this.hasGenerators = site.sources.filesLike(/(?<!Makefile|Build)\.PL$/).length > 0;
  }

  needsBuild({ file, kind, versions, added, removed }: DiffEdit): boolean {
    const names = [file, versions.before?.file ?? file];
    if (names.every((name) => NOT_BUILT.test(name))) return false;
    // Compiled code checks the version of its module.
    const isVersion =
      kind === "lines" && /\$\S*VERSION\s*=|^\s*package\s+\S+\s+v?\d/m.test([...added, ...removed].join(""));
    if (this.hasGenerators || isVersion) return true;
    return (
      !names.every((name) => MODULE.test(name)) &&
      !(kind === "lines" && this.copies.has(file) && !/\.(xs|c|h)$/.test(file))
    );
  }

  /** The copy is made as it would be for `builtLike` too. Undefined where there is no way to revert the edits. */
  reversalOf(edits: DiffEdit[], builtLike: DiffEdit[] = []): Reversal | undefined {
    const { dir } = this.site;
    const writes = ![...edits, ...builtLike].some((edit) => this.needsBuild(edit)) && this.writesIn(dir, edits, true);
    if (!writes || !this.writesIn(dir, builtLike, true)) return this.rebuildingReversalOf(edits, builtLike);
    return { change: { editBuilt: (copy) => writeFiles(copy, writes) } };
  }

  /** The same, always with a new build. */
  rebuildingReversalOf(edits: DiffEdit[], builtLike: DiffEdit[] = []): Reversal | undefined {
    const { unbuilt, generated, regenerated } = this.site;
    const editing = (writes: FileWrites): Reversal => ({
      change: { editFiles: (copy) => writeFiles(copy, writes) },
      content: unbuilt,
    });
    if (!generated) return editing(sourceWrites(edits));
    const isForTool = [...edits, ...builtLike].some(({ file }) => OF_THE_TOOL.test(file));
    const writes = !isForTool && this.writesIn(generated, builtLike, false) && this.writesIn(generated, edits, false);
    return writes ? editing(writes) : regenerated && { change: {}, content: regenerated(sourceWrites(edits)) };
  }

  /** The files to write in a copy of `dir`. Undefined if one of them has been changed too much on its way there. */
  private writesIn(dir: string, edits: DiffEdit[], withBlib: boolean): FileWrites | undefined {
    const writes: FileWrites = new Map();
    const installed = (file: string) => (withBlib && this.hasBlib && MODULE.test(file) ? [`blib/${file}`] : []);
    for (const [versions, own] of groupBy(edits, ({ versions }) => versions)) {
      const [{ file }] = own;
      const [{ now }, old] = [versions, reverted(versions, own)];
      const copies = [file, ...((withBlib && this.copies.get(file)) || [])];
      if (!now || old?.file !== file) {
        if (own.some(({ kind }) => kind !== "renamed" && kind !== "added" && kind !== "deleted") && this.site.generated)
          return undefined;
        for (const copy of copies) if (!writes.has(copy)) writes.set(copy, undefined);
        if (old) for (const copy of [old.file, ...installed(old.file)]) writes.set(copy, old);
        continue;
      }
      for (const copy of copies) {
        const at = path.join(dir, copy);
        const text = copy === file && !this.site.generated ? now.content : isFile(at) && fs.readFileSync(at, "latin1");
        const content = text === now.content ? old.content : text && revertedInCopy(now.content, text, own);
        // A tool may leave a document out, or rewrite it.
        if (typeof content !== "string" && !(NOT_BUILT.test(file) && (text === false || !file.includes("/"))))
          return undefined;
        const type = /^blib\/(script|bin)\//.test(copy) ? "executable" : old.type;
        if (typeof content === "string") writes.set(copy, { content, type });
      }
    }
    return writes;
  }
}
