import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { makemaker } from "../../src/builders/makemaker.ts";
import { NoSandbox, withSandbox } from "../../src/reruns/sandbox.ts";
import { firstTestStart, timesOfChanges } from "../../src/reruns/tested-dir.ts";
import { platformOf } from "../../src/system/platform.ts";
import { Runner } from "../../src/system/runner.ts";
import { makefile, plant } from "../support/perl.js";

const platform = platformOf(process.platform);

/** A folder with `files` in it, in which no test has run yet. */
function setUp(files, folder = "Kit") {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "dist-build-test-")));
  onTestFinished(() => fs.rmSync(root, { recursive: true }));
  const [dir, place] = [path.join(root, folder), path.join(root, "place")];
  plant(dir, files);
  fs.mkdirSync(place);
  const signal = new AbortController().signal;
  const runner = new Runner({ name: "test", seconds: 100, logFolder: root, log() {}, platform, signal });
  const content = { dir, since: Date.now() + 1000, files: [], originalOf: () => "" };
  const tools = {
    env: { PATH: process.env.PATH },
    perl: { path: "perl", config: {}, version: "5.36.0" },
    platform,
    scratch: root,
  };
  const build = { settings: { configureArgs: [], manPages: false, jobs: 1 }, runner };
  return { root, dir, place, runner, origin: { content, tools, builder: makemaker, build, place } };
}

/** Writes a file until the file system's clock has reached `time`. */
function writeAt(file, time) {
  do {
    fs.rmSync(file, { force: true });
    fs.writeFileSync(file, "");
  } while ((fs.statSync(file).birthtimeMs || fs.statSync(file).ctimeMs) < time);
}

test("with no records, what was built just before the test command is copied, and what a test left is not", async () => {
  const { dir, origin } = setUp({ built: "" });
  const started = fs.statSync(path.join(dir, "built")).ctimeMs + 2;
  writeAt(path.join(dir, "litter"), started + 30);

  const content = { ...origin.content, since: firstTestStart({ started, files: [{ name: "t/a.t" }] }) };
  expect(await withSandbox({ ...origin, content }, [], (copy) => fs.readdirSync(copy.dir))).toEqual(["built"]);
  expect(timesOfChanges(content)).toEqual([fs.statSync(path.join(dir, "litter")).ctimeMs]);
});

test("with records, the earliest file's start counts", () => {
  expect(firstTestStart({ started: 1000, files: [{ started: 1300 }, { started: 1200 }] })).toBe(1200);
});

test("the copy is gone when the work ends, also if it throws", async () => {
  const { place, origin } = setUp({ "lib/Kit.pm": "1;" });
  const copies = () => fs.readdirSync(place, { recursive: true }).filter((file) => file.endsWith("Kit.pm"));
  expect(await withSandbox(origin, [], copies)).toHaveLength(1);
  await expect(withSandbox(origin, [], () => Promise.reject(new Error("stop")))).rejects.toThrow("stop");
  expect(copies()).toEqual([]);
});

test("a checkout's copy keeps its path and its neighbours, and links node_modules at any depth", async () => {
  const { root, dir, origin } = setUp({ "../shared.txt": "beside", "web/node_modules/a.js": "" }, "a+b/repo/Kit");
  const content = { ...origin.content, checkout: { dir, root: path.join(root, "a+b/repo") } };
  const seen = await withSandbox({ ...origin, content }, [], (copy) => [
    copy.dir !== dir && copy.dir.endsWith(dir),
    fs.readFileSync(path.join(copy.dir, "../shared.txt"), "utf8"),
    fs.lstatSync(path.join(copy.dir, "web/node_modules")).isSymbolicLink(),
  ]);
  expect(seen).toEqual([true, "beside", true]);
  expect(fs.existsSync(path.join(dir, "web/node_modules/a.js"))).toBe(true);
});

test("an edit is made only in the copy, which is built again; a variable alone builds nothing", async () => {
  const script = `die "told to\\n" if $ENV{STOP};\n${makefile()}`;
  const { dir, origin } = setUp({ "Makefile.PL": script, "lib/Text/Tally.pm": "our $VERSION = 1;" });
  const edit = { editFiles: (copy) => fs.appendFileSync(path.join(copy, "lib/Text/Tally.pm"), " # edited") };
  const built = ({ dir: copy, buildErrors }) => {
    const file = path.join(copy, "blib/lib/Text/Tally.pm");
    return buildErrors[0]?.message ?? (fs.existsSync(file) && fs.readFileSync(file, "utf8"));
  };
  expect(await withSandbox(origin, [edit, { env: { STOP: "1" } }], built)).toMatch(/# edited$/);
  expect(await withSandbox(origin, [{ env: { STOP: "1" } }], built)).toBe(false);
  expect(await withSandbox(origin, [{ env: { STOP: "1" }, needsRebuild: true }], built)).toMatch(/told to/);
  expect(fs.readFileSync(path.join(dir, "lib/Text/Tally.pm"), "utf8")).not.toMatch(/edited/);
  await expect(withSandbox({ ...origin, content: { inPlace: dir } }, [edit], built)).rejects.toThrow(NoSandbox);
});
