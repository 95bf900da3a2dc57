// Reads the change: how the tracked files differ from the base commit.

import fs from "node:fs";
import path from "node:path";
import { realPath, within } from "../../system/files.ts";
import { type DiffEdit, editsOf, type FileVersion } from "./edits.ts";
import type { FoundBase } from "./fetch-base.ts";
import { NoBase } from "./repository.ts";

export interface Change {
  /** The id of the commit that it is compared with. */
  base: string;
  edits: DiffEdit[];
  /** False if it also has what cannot be reverted here: another commit of a submodule. */
  isComplete: boolean;
}

const MOST_FILES = 5000;
const SUBMODULE = "160000";
const ABSENT = "000000";
const typeOf = (mode: string): FileVersion["type"] =>
  mode === "120000" ? "link" : mode === "100755" ? "executable" : "file";

/** Matches `:100644 100644 ID ID R087`, and then one name, or two for a rename. A NUL follows each. */
const RECORD = /:(\d+) (\d+) (\w+) \w+ (?:R\d*\0([^\0]+)|\w+)\0([^\0]+)\0/g;

function contentOf(file: string): string | undefined {
  const stat = fs.lstatSync(file, { throwIfNoEntry: false });
  if (stat?.isSymbolicLink()) return fs.readlinkSync(file, "latin1");
  return stat?.isFile() ? fs.readFileSync(file, "latin1") : undefined;
}

/**
 * `dir` is the distribution's root. `authorsCopy` gives the place of a file as the author wrote it, if the build or a
 * test has written over it since.
 */
export async function readChange(
  { commit, repository }: FoundBase,
  dir: string,
  authorsCopy: (file: string) => string | undefined,
): Promise<Change> {
  const folder = within(repository.root, realPath(dir) ?? dir) ?? "";
  const nameOf = (file: string) => path.posix.relative(`/${folder}`, `/${file}`);
  // Unlike `git diff`, this never writes the index. It also lists files that only have a new date.
  const listed = await repository.bytes(["diff-index", "-z", "-M", "--ignore-submodules=dirty", commit, "--"]);
  const all = [...listed.toString().matchAll(RECORD)].map(([, oldMode = "", mode = "", id = "", from, to = ""]) => ({
    oldMode,
    mode,
    id,
    from: from ?? to,
    to,
  }));
  if (all.length > MOST_FILES) throw new NoBase(`More than ${MOST_FILES} files differ from ${commit}.`);
  const records = all.filter(({ oldMode, mode }) => oldMode !== SUBMODULE && mode !== SUBMODULE);
  const blobs = await repository.blobs(records.flatMap(({ oldMode, id }) => (oldMode === ABSENT ? [] : id)));

  const edits: DiffEdit[][] = [];
  for (const { oldMode, mode, id, from, to } of records) {
    const copy = authorsCopy(nameOf(to));
    const present = copy || mode !== ABSENT ? contentOf(copy ?? path.join(repository.root, to)) : undefined;
    let old = blobs.get(id);
    // Git may convert line ends when it checks a file out.
    if (old && present?.includes("\r\n") && !old.includes("\r"))
      old = (await repository.bytes(["cat-file", "--filters", `--path=${to}`, id])).toString("latin1");
    const before = old === undefined ? undefined : { file: nameOf(from), content: old, type: typeOf(oldMode) };
    const type = typeOf(mode === ABSENT ? oldMode : mode);
    const now = present === undefined ? undefined : { file: nameOf(to), content: present, type };
    if (before || now) edits.push(editsOf({ before, now }));
  }
  return { base: commit, edits: edits.flat(), isComplete: records.length === all.length };
}
