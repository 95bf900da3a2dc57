import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { makemaker } from "../../src/builders/makemaker.ts";
import { moduleBuild } from "../../src/builders/module-build.ts";
import { withPrefix } from "../../src/perl/environment.ts";
import { cpmArguments } from "../../src/prereqs/installers/cpm.ts";
import { platformOf } from "../../src/system/platform.ts";
import { plant, text } from "../support/perl.js";

const platform = platformOf("linux");

function folderWith(files, version = "5.14.4") {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), "dist-build-test-"));
  vi.stubEnv("TMPDIR", dir);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    fs.rmSync(dir, { recursive: true });
  });
  plant(dir, files);
  return { dir, platform, perl: { path: "perl", version }, env: withPrefix({}, path.join(dir, "my base"), platform) };
}

const told = (builder, files) =>
  builder.fallbackPrereqs(folderWith(files)).map(({ phase, module, range }) => `${phase} ${module} ${range}`);

test("what an old MakeMaker leaves out of MYMETA comes from its Makefile", () => {
  const made = (version) => ({
    Makefile: text(
      "#     PREREQ_PM => { Gear=>q[1.2] }",
      "#     TEST_REQUIRES => { Test::Gear=>q[0] }",
      `MM_VERSION  = ${version}`,
    ),
    "MYMETA.yml": text("requires:", "  Gear: 1.2"),
  });
  expect(told(makemaker, made("6.57_05"))).toEqual(["runtime Gear 1.2", "test Test::Gear 0"]);
  expect(told(makemaker, made("6.64"))).toEqual(["test Test::Gear 0"]);
  expect(told(makemaker, { ...made("6.64"), "MYMETA.json": '{"Gear": 1.2, "Test::Gear": 0}' })).toEqual([]);
});

test("an old Module::Build yields every phase from its parameters", () => {
  const parameters = text(
    "'requires' => {",
    "  'Gear' => '1.20', 'perl' => 5.006",
    "}, 'test_requires' => { 'Test::Gear' => 0 }, 'build_requires' => {},",
  );
  expect(told(moduleBuild, { "_build/build_params": parameters, "_build/prereqs": "'requires' => {}" })).toEqual([
    "runtime Gear 1.20",
    "runtime perl 5.006",
    "test Test::Gear 0",
  ]);
  expect(told(moduleBuild, { "_build/build_params": parameters, "_build/prereqs": "'test_requires' => {}" })).toEqual(
    [],
  );
});

test("a Module::Build that did not read PERL_MB_OPT is told the prefix when it installs", () => {
  const untold = folderWith({ "_build/build_params": "'install_base' => undef," });
  expect(moduleBuild.install(untold).args).toEqual([
    "Build",
    "install",
    "--install_base",
    path.join(untold.dir, "my base"),
  ]);
  expect(moduleBuild.install(folderWith({ "_build/build_params": "'install_base' => '/p'," })).args).toHaveLength(2);
});

test("an old MakeMaker gets an install base with no space and no quote, which leads to the real one", () => {
  const optionFor = (buildDir) => makemaker.configure(buildDir, [], true).env.PERL_MM_OPT;
  const old = folderWith({ "my base/mark": "" }, "5.18.4");
  const [, link] = /^INSTALL_BASE=([^\s"]+)$/.exec(optionFor(old));
  expect(fs.readdirSync(link)).toEqual(["mark"]);
  expect(optionFor(folderWith({}, "5.20.0"))).toMatch(/^INSTALL_BASE=".*my base"$/);
});

test("a cpm before 0.997012 gets no flag that it lacks, and keeps its default resolvers behind the pins", () => {
  const words = (request, version) => cpmArguments({ platform, ...request }, version).join(" ");
  expect(words({ mirror: "file:///m" }, "0.997011")).not.toContain("--no-default-resolvers");
  expect(words({ mirror: "file:///m" }, "0.997012")).toContain("--no-default-resolvers");
  expect(words({ index: "pins.txt" }, "0.997011")).toMatch(
    /02packages,pins\.txt,\S+ --resolver metadb --resolver metacpan/,
  );
});
