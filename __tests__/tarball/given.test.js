import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { platformOf } from "../../src/system/platform.ts";
import { findGiven } from "../../src/tarball/find-given.ts";
import { openGiven } from "../../src/tarball/given.ts";
import { inFolder, tally } from "../support/perl.js";
import { digestOf } from "../support/publishers.js";
import { folderWith, STEM, tarballOf, tarOf } from "../support/releasing.js";

const platform = platformOf("linux");
const open = (cwd, scratch = folderWith()) =>
  openGiven({ pattern: "it.tar.gz", cwd }, scratch, { platform, signal: new AbortController().signal });
const link = (linkpath, type = "SymbolicLink") => ({ type, linkpath });
const BIG = tarballOf({ "t/data": randomBytes(50_000).toString("hex") });
const TWO = tarOf({ "A/Makefile.PL": "1;", "A/README": "x".repeat(600) });

test.each([
  ["an empty file", Buffer.alloc(0), /is not a \.tar\.gz file: it is empty/],
  ["a page", "<!doctype html>", /it is a web page/],
  ["a zip", "PK\x03\x04", /it is a zip archive/],
  ["a plain tar", TWO, /not compressed/],
  ["other text, compressed", gzipSync("hello\n".repeat(500)), /holds no tar archive/],
  ["a short text, compressed", gzipSync("hello"), /holds no tar archive/],
  ["two compressions", gzipSync(BIG), /compressed twice/],
  ["half a download", BIG.subarray(0, BIG.length / 2), /is cut short/],
  ["a download that lacks its last bytes", BIG.subarray(0, -4), /is cut short/],
  ["a tar that ends within a member", gzipSync(TWO.subarray(0, 1800)), /is cut short/],
  ["a tar that ends between members", gzipSync(TWO.subarray(0, 1024)), /is cut short/],
  ["a changed byte", Buffer.from(BIG).fill(7, 9000, 9001), /is damaged/],
  [
    "a way up",
    tarballOf({}, { [`${STEM}/../../out`]: "x" }),
    /member Text-Tally-0.31\/..\/..\/out, which leaves its folder/,
  ],
  ["a way up on Windows", tarballOf({}, { [`${STEM}/..\\..\\out`]: "x" }), /leaves its folder/],
  ["an absolute path", tarballOf({}, { "/dist-build-test-out": "x" }), /leaves its folder/],
  ["a drive", tarballOf({}, { "C:/out": "x" }), /leaves its folder/],
  ["a symlink out", tarballOf({ README: link("../../out") }), /README, which is a link that leaves its folder/],
  ["an absolute symlink", tarballOf({ README: link("/dist-build-test-out") }), /link that leaves its folder/],
  ["a hard link out", tarballOf({ README: link("../out", "Link") }), /link that leaves its folder/],
  ["a link out by way of another", tarballOf({ "t/up": link(".."), README: link("t/up/..") }), /README/],
  ["a file behind a link", tarballOf({ here: link("t"), "here/x": "x" }), /through a symlink/],
  ["a pipe", tarballOf({ pipe: { type: "FIFO" } }), /pipe, which is a FIFO/],
  ["two folders", tarballOf({}, { "Other/x": "x" }), /one folder.*Text-Tally-0.31, Other/],
  ["no folder", gzipSync(tarOf({ "Makefile.PL": "1;" })), /one folder/],
  [
    "a repository's archive",
    tarballOf({ "Makefile.PL": undefined, "dist.ini": "" }),
    /neither a Makefile.PL nor a Build.PL/,
  ],
  ["a member past the limit", tarballOf({ huge: { size: 2 ** 31 } }), /more than 1024 MiB/],
])("%s is refused by name", async (_what, bytes, reason) => {
  const scratch = folderWith();
  const { findings } = await open(folderWith({ "it.tar.gz": bytes }), scratch).catch((error) => error);
  expect(findings?.[0].message).toMatch(/^it\.tar\.gz /);
  expect(findings[0].message).toMatch(reason);
  expect(fs.readdirSync(scratch).filter((name) => !name.startsWith("given"))).toEqual([]);
});

test.each([
  ["tar", "--format=posix"],
  ["tar", "--format=gnu"],
  ["bsdtar", "--format=pax"],
])("what %s %s makes is taken, with long names and links that stay inside", async (tool, format) => {
  const long = `t/${"long".repeat(40)}.txt`;
  const cwd = folderWith(inFolder(STEM, tally({ [long]: "x", "t/README": { symlink: "../Changes" } })));
  fs.linkSync(path.join(cwd, STEM, "Changes"), path.join(cwd, STEM, "NEWS"));
  execFileSync(tool, [format, "-czf", "it.tar.gz", `./${STEM}`], { cwd });
  const { files, top, tarball } = await open(cwd);
  expect([top, tarball.sha256]).toEqual([STEM, digestOf(fs.readFileSync(path.join(cwd, "it.tar.gz")))]);
  expect(files).toEqual(expect.arrayContaining([long, "t/README", "NEWS", "Changes"]));
});

test("a glob must match one file, and a folder's odd name is no glob", () => {
  const cwd = path.join(
    folderWith(inFolder("a [1]", { "out/A-1.tar.gz": "", "out/deep/B-1.tar.gz": "", "out/report.json": "" })),
    "a [1]",
  );
  const find = (pattern) => path.relative(cwd, findGiven(pattern, cwd, platform));
  expect(["out/*.tar.gz", `${cwd}/*/*.gz`, "**/B-*", "out/A-1.tar.gz"].map(find)).toEqual([
    "out/A-1.tar.gz",
    "out/A-1.tar.gz",
    "out/deep/B-1.tar.gz",
    "out/A-1.tar.gz",
  ]);
  expect(() => find("**/*.tar.gz")).toThrow(
    /\*\*\/\*\.tar\.gz, which matches 2 files: out\/A-1.tar.gz, out\/deep\/B-1/,
  );
  expect(() => find("out/*.tgz")).toThrow(/out\/\*\.tgz, which matches no file.*holds A-1.tar.gz, deep, report.json/);
  expect(() => find("out")).toThrow(/not a file/);
});
