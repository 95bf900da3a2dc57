// What the tests of releases and given tarballs share.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { Header } from "tar";
import { onTestFinished, test } from "vitest";
import { LIB, meta, plant, tally, text } from "./perl.js";
import { serveIndex } from "./publishers.js";
import { story } from "./test.js";

/** A story whose mirror has PAUSE's permissions, with every name free. */
export const releaseStory = (title, body) =>
  story(title, (world) => {
    serveIndex(world.cpan);
    return body(world);
  });

/** Only root can give files to another user. */
export const rootStory = process.getuid() === 0 ? story : test.skip;

/** A folder that lasts as long as the test. */
export function folderWith(files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "dist-build-test-")));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  plant(folder, files);
  return folder;
}

/** The first of `plugins` is on line 12. */
export const distIni = (...plugins) =>
  text(
    "name = Text-Tally",
    "version = 0.31",
    "author = The authors",
    "license = MIT",
    "copyright_holder = The authors",
    "[GatherDir]",
    "exclude_filename = Makefile.PL",
    "[MetaJSON]",
    "[MakeMaker]",
    "[Manifest]",
    "[PkgVersion]",
    ...plugins,
  );

/** Text-Tally under Dist::Zilla. `code` starts on line 3 of its module. */
export const zilla = (code, plugins = [], changes = {}) =>
  tally({
    "Makefile.PL": undefined,
    MANIFEST: undefined,
    "dist.ini": distIni(...plugins),
    [LIB]: text("package Text::Tally;", "# ABSTRACT: count words", ...code, "1;"),
    ...changes,
  });

/** A tar archive, uncompressed. A member is its text, or fields of its header with `content`. */
export function tarOf(members) {
  const blocks = Object.entries(members).flatMap(([name, member]) => {
    const { content = "", ...fields } = typeof member === "string" ? { content: member } : member;
    const bytes = Buffer.from(content);
    const header = Buffer.alloc(512);
    new Header({ path: name, type: "File", mode: 0o644, size: bytes.length, mtime: new Date(1e12), ...fields }).encode(
      header,
    );
    return [header, bytes, Buffer.alloc(-bytes.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

export const STEM = "Text-Tally-0.31";

/** Text-Tally as another tool might have packed it. `more` are further members, by their whole path. */
export function tarballOf(changes = {}, more = {}) {
  const files = Object.entries(tally({ "META.json": meta("Text-Tally", "0.31"), ...changes }));
  return gzipSync(
    tarOf({ ...Object.fromEntries(files.map(([name, member]) => [`${STEM}/${name}`, member])), ...more }),
  );
}
