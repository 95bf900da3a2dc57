// Check: editors' files, what a merge or a patch left, and old releases, in the tarball.

import path from "node:path";
import { type Finding, finding, groupBy } from "../../findings/finding.ts";
import { isSample } from "../../project/folders.ts";
import { readManifest } from "../../project/manifest.ts";
import { escapeRegExp, findLine, listSome, readSource } from "../../system/text.ts";
import type { Uses } from "../shared/check.ts";

type JunkFilesFacts = Uses<"checkout" | "dist" | "isStandIn" | "made" | "sources">;

const DATA_FOLDER = /(^|\/)(x?t|tests?|corpus|corpora|(test[-_]?)?(data|files)|fixtures?|samples?)\//i;

/** Each pattern is for a file's own name. Its groups, joined, are the name of the file that it was made from. */
const LEFTOVERS: { name: RegExp; what: string; needsOriginal?: true }[] = [
  { name: /^\.(.+)\.sw[m-p]$/, what: "an editor's swap file" },
  { name: /^(?:#(.+)#|\.#(.+))$/, what: "an editor's temporary file" },
  { name: /^(.+?)(?:\.~\d+)?~$/, what: "an editor's backup" },
  { name: /^(.+)\.(?:bak|tdy|old)$/, what: "a backup", needsOriginal: true },
  { name: /^(.+)\.(?:orig|rej)$/, what: "left from a merge or a patch", needsOriginal: true },
  { name: /^(.+)[._](?:BACKUP|BASE|LOCAL|REMOTE)[._]\d+(\.\w+)?$/, what: "left from a merge" },
  { name: /^(?:\.DS_Store|Thumbs\.db|\._(.+))$/, what: "a file manager's own file" },
];

const isData = (file: string) => isSample(file) || DATA_FOLDER.test(file);

function leftoverKind(file: string, shipped: Set<string>): string | undefined {
  const { dir, base } = path.posix.parse(file);
  for (const { name, what, needsOriginal } of LEFTOVERS) {
    const match = name.exec(base);
    if (!match) continue;
    const original = path.posix.join(dir, match.slice(1).join(""));
    // Among test data any name may be meant. The leftover of a test script that ships beside it is not.
    if (isData(file)) return /^x?t\/[^/]+\.t$/.test(original) && shipped.has(original) ? what : undefined;
    // Authors keep the original of a C file that they have patched, and may keep an old list of changes.
    const mayBeMeant = /\.(c|cc|cpp|h|in|am)$|^Change/i.test(original) && /\.(orig|old)$/.test(base);
    return !needsOriginal || base.endsWith(".rej") || (shipped.has(original) && !mayBeMeant) ? what : undefined;
  }
  return undefined;
}

/** One finding for each kind of leftover. */
export function junkFiles({ checkout, dist, isStandIn, made, sources }: JunkFilesFacts): Finding[] {
  if (isStandIn) return []; // Dist::Zilla picks the files of the real release.
  const shipped = new Set(made.files);
  const stem = String.raw`${escapeRegExp(dist.name)}-v?\d[\d._]*(-TRIAL\d*)?`;
  const release = new RegExp(String.raw`(^|/)${stem}(\.(tar(\.\w+)?|tgz|zip)|/(Makefile|Build)\.PL)$`);
  const junk = made.files.flatMap((file) => {
    const what = release.test(file) && !isData(file) ? "from an earlier release" : leftoverKind(file, shipped);
    return what ? { file, what } : [];
  });
  const rows = (junk.length > 0 && sources.has("MANIFEST") && readManifest(checkout.dir)) || [];
  return [...groupBy(junk, ({ what }) => what).values()].map(([{ file, what }, ...others]) => {
    const also = others.length ? ` The same goes for ${listSome(others.map((other) => other.file))}.` : "";
    const line = rows.find((row) => row.file === file)?.line;
    const message = `${file} ships, and is ${what}.${also}\nTo see it: tar tzf ${path.basename(made.tarball.path)}`;
    return finding("ships-junk", message, line ? { file: "MANIFEST", line } : sources.locate(file));
  });
}

/** In code, the markers would not compile. In these files nothing else notices them. */
const PROSE = /^(Change\w*|NEWS|README|INSTALL|CONTRIBUTING)(\.\w+)?$|^lib\/.*\.(pod|pm)$/i;

export function conflictMarkers({ made, sources }: JunkFilesFacts): Finding[] {
  return made.files.flatMap((file) => {
    const text = PROSE.test(file) ? readSource(made.folder, file) : "";
    // A module or a page about merging quotes markers in a here-document or a fenced block.
    const prose = text.includes("\n>>>>>>> ")
      ? text.replace(/^```[\s\S]*?^```|<<~?["']?(\w+)["']?.*\n[\s\S]*?^\s*\1$/gm, "")
      : "";
    if (!/^<{7} .*\n[\s\S]*?^={7}\n[\s\S]*?^>{7} /m.test(prose)) return [];
    const place = sources.locate(
      file,
      findLine(text, (row) => row.startsWith("<<<<<<< ")),
    );
    const message = `${file} ships with the markers of a merge conflict.\nTo see it: grep -n '^<<<<<<<' ${file}`;
    return place ? finding("conflict-markers", message, place) : [];
  });
}
