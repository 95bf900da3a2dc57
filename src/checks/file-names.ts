// Check: shipped file names that are not valid on Windows, or that collide on a disk that ignores case.

import { type Finding, finding, groupBy } from "../findings/finding.ts";
import { count, printable } from "../system/text.ts";
import type { Uses } from "./shared/check.ts";

type FileNamesFacts = Uses<"dist" | "made" | "declared" | "sources" | "isIgnored">;

const DEVICE = /^(CON|PRN|AUX|NUL|COM[1-9]|LPT[1-9]) *(\.|$)/i;

/** Why Windows refuses one part of a path, if it does. */
export function windowsObjection(name: string): string | undefined {
  const char = /[<>:"|?*\\]|[^ -\u{10ffff}]/u.exec(name)?.[0];
  if (char) return char < " " ? "has a control character" : `has the character ${char}`;
  if (/[. ]$/.test(name)) return "ends in a dot or a space";
  return DEVICE.test(name) ? "is the name of a device" : undefined;
}

/** macOS also takes the two Unicode spellings of an accented letter for one. */
const fold = (name: string) => name.normalize("NFC").toLowerCase();

/** Pairs of paths that cannot both exist. Two folders that differ in case merely merge. */
export function collisions(files: string[]): [file: string, other: string][] {
  const taken = new Map<string, string>();
  for (const file of files)
    for (const { index } of file.matchAll(/\//g)) taken.set(fold(file.slice(0, index)), file.slice(0, index + 1));
  return files.flatMap((file) => {
    const other = taken.get(fold(file));
    if (!other) taken.set(fold(file), file);
    return other ? [[file, other] as [string, string]] : [];
  });
}

export function fileNames({ made, dist, declared, sources, isIgnored }: FileNamesFacts): Finding[] {
  const placeOf = (file: string) => (sources.has(file) ? { file } : {});
  const objectionTo = (file: string) => file.split("/").map(windowsObjection).find(Boolean);
  const isReported = (file: string) => objectionTo(file) && !isIgnored(finding("name-on-windows", "", placeOf(file)));
  const refused = groupBy(made.files.filter(isReported), objectionTo);
  const declinesWindows = () =>
    declared.scriptMentions("MSWin32") &&
    ["OS unsupported", "os_unsupported"].some((words) => declared.scriptMentions(words));
  const onWindows = [...refused].map(([why, [file = "", ...others]]) => {
    const also = others.length ? ` The same goes for ${count(others.length, "more file")}.` : "";
    const message = `The tarball cannot be unpacked on Windows: a name in ${printable(file)} ${why}.${also}`;
    return finding("name-on-windows", message, { ...placeOf(file), level: declinesWindows() ? "notice" : undefined });
  });

  // Configure writes Makefile or Build among the shipped files, so a folder build/ collides with Build.
  const product = dist.builder.script?.product;
  const colliding = collisions([...new Set([...made.files, ...(product ? [product] : [])])]).map(([file, other]) => {
    const subject = file === product ? `${file}, which configure writes,` : file;
    const message = `${subject} and ${other} differ only in letter case or Unicode form, so they cannot both exist on macOS and Windows.`;
    const shown = made.files.find((each) => each === file || (file === product && each.startsWith(other)));
    return finding("name-collision", message, placeOf(shown ?? file));
  });
  return [...onWindows, ...colliding];
}
