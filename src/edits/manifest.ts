// Adds names to MANIFEST, and takes them out.

import path from "node:path";
import { parseManifest, rowFor } from "../project/manifest.ts";
import { placeAmong } from "./style.ts";

/** The number of the line that a new name should follow: in order where there is one, and else beside its folder's files. */
function lineBefore(listed: { file: string; line: number }[], name: string): number {
  const names = listed.map(({ file }) => file);
  const folders = name
    .split("/")
    .slice(0, -1)
    .map((_, index, parts) => `${parts.slice(0, index + 1).join("/")}/`);
  const folder = folders.findLast((each) => names.some((file) => file.startsWith(each)));
  const siblings = listed.filter(({ file }) => path.posix.dirname(file) === path.posix.dirname(name));
  const inOrder = placeAmong(names, name);
  const nearby = siblings.length ? siblings : listed.filter(({ file }) => file.startsWith(folder ?? ""));
  const near = inOrder < names.length - 1 ? listed : nearby;
  const index = placeAmong(
    near.map(({ file }) => file),
    name,
  );
  return near[index]?.line ?? (near[0]?.line ?? 1) - 1;
}

export function editManifest(text: string, add: string | undefined, drop: string | undefined): string {
  const listed = parseManifest(text).flatMap(({ file, line = 0 }) => (file ? { file, line } : []));
  const isNew = add !== undefined && !listed.some(({ file }) => file === add);
  const dropped = new Set(listed.flatMap(({ file, line }) => (file === drop ? line : [])));
  const lines = text.split("\n");
  if (isNew && drop === undefined) return lines.toSpliced(lineBefore(listed, add), 0, rowFor(add).text).join("\n");
  const respelled = (line: string) => (isNew ? line.replace(/^('(\\.|[^\\'])+'|[^ \t]+)/, () => rowFor(add).text) : []);
  return lines.flatMap((line, index) => (dropped.has(index + 1) ? respelled(line) : line)).join("\n");
}
