import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { cpanRelease } from "../support/cpan.js";
import { examplesIn } from "../support/docs.js";
import { dotT, plant, text } from "../support/perl.js";
import { story } from "../support/test.js";
import { git } from "../support/world.js";
import { handOver, shop, shopPm, zipListing } from "./shop.js";

const BUNDLE = { bundle: true, cache: false };
const KEY = text("-----BEGIN RSA PRIVATE KEY-----", "A".repeat(64), "-----END RSA PRIVATE KEY-----");

story("it brings its runtime prerequisites, whatever the machine has, and no others", async ({ job, root }) => {
  const files = shop({
    cpanfile: text("requires $_ for qw(Kit::Frame Kit::Motor Kit::Wrench List::Util);", "test_requires 'Kit::Paint';"),
    "lib/Shop.pm": shopPm("use Kit::Frame; use Kit::Motor;"),
    "t/paint.t": dotT("use Kit::Paint; use Shop;", "like $INC{'Kit/Frame.pm'}, qr/./;"),
  });
  const run = await job(files, { bundle: true }, { machine: { "lib/Kit/Frame.pm": "package Kit::Frame; 1;" } });
  expect([run.code, run.found], run.log).toEqual([0, []]);
  expect(path.basename(run.outputs.bundle)).toMatch(/^Shop-1\.00-perl5\.\d+-.*linux.*-bundle\.tar\.gz$/);
  expect(run.log).toMatch(/System libraries: \S+\.so/);
  const target = handOver(run.outputs.bundle, root);
  expect([target.run("bin/shop", "2", "3"), target.run("bin/wrench")]).toEqual(["hello 5", "wrench 3.2.1\n"]);
  expect(target.files.filter((file) => /Paint|packlist|\.meta|^t\/|\.bat/.test(file))).toEqual([]);
  const { bomFormat, components } = JSON.parse(target.read("sbom.cdx.json"));
  expect([bomFormat, components.map(({ purl, licenses }) => `${purl} ${licenses[0].license.id}`)]).toEqual([
    "CycloneDX",
    ["Base@1.5", "Frame@2.0", "Motor@1.0", "Wrench@1.0"].map((name) => `pkg:cpan/Kit-${name}?author=KIT MIT`),
  ]);

  fs.writeFileSync(path.join(target.dir, "local/perl.txt"), "5.10 (sparc-solaris)\n");
  expect(target.run("bin/wrench")).toMatch(
    /^bin\/wrench: this bundle was built for Perl 5\.10 \(sparc-solaris\), but .*\n$/,
  );
});

story("each command starts through a symlink, under -T, and with its own switches", async ({ job, root }) => {
  const files = shop({
    "script/where": text(
      "#!/opt/perl/bin/perl -lw",
      "use Shop; print __FILE__ =~ m{(\\w+/\\w+)$}, ' ', __LINE__, $^W;",
    ),
    "bin/careful": text(
      "#!perl -T",
      `use Shop; print \${^TAINT}, <DATA>, qq{@ARGV} unless caller;`,
      "__DATA__",
      "data",
    ),
    "app.pl": text("#!perl", "print `perl -MShop -e 'print Shop::total(4, 4)'`;"),
    "bin/plain.sh": text("#!/bin/sh", "echo plain"),
  });
  const run = await job(files, BUNDLE);
  expect([run.code, run.found], run.log).toEqual([0, []]);
  const { run: start, dir, home, read } = handOver(run.outputs.bundle, root);
  fs.symlinkSync(`${dir}/bin/shop`, `${home}/link`);
  const starts = [[`${home}/link`], ["perl", "-T", `${home}/link`], ["perl", "-T", `${dir}/bin/shop`]];
  expect(starts.map((words) => start(...words, "2", "3"))).toEqual(["hello 5", "hello 5", "hello 5"]);
  expect([start("bin/where"), start("script/where"), start("perl", "-T", `${dir}/bin/where`)]).toEqual(
    Array(3).fill("script/where 21\n"),
  );
  expect([start("bin/careful", "-x", "a b"), start("bin/app.pl"), start("bin/plain.sh")]).toEqual([
    "1data\n-x a b",
    "8",
    "plain\n",
  ]);
  expect(read("bin/where.bat")).toBe('@perl -lw "%~dp0..\\script\\where" %*\r\n@exit /b %errorlevel%\r\n');
});

story("it has the tracked files that nothing leaves out, and the same bytes from any folder", async (world) => {
  const long = `public/${"n".repeat(120)}.txt`;
  world.checkout(
    shop({
      ".gitattributes": text("/docs export-ignore", "notes/ export-ignore", "*.psd export-ignore"),
      "MANIFEST.SKIP": "^deploy/\n",
      ...Object.fromEntries(
        ["docs/a/b.md", "notes/c", "logo.psd", "deploy/d", "xt/e.t", long].map((file) => [file, "x"]),
      ),
      "certs/server.key": KEY,
      "config.yml": { symlink: "untracked.yml" },
      views: { symlink: "templates" },
    }),
  );
  plant(world.workspace, { "untracked.yml": "secret", "templates/draft.txt": "x" });
  const run = await world.step({ ...BUNDLE, zip: true, "output-dir": "out" }, { env: { TZ: "AAA11" } });
  expect(run.found, run.log).toEqual([
    "warning bundle-link config.yml",
    "warning bundle-private-key certs/server.key:1",
  ]);
  const { files } = handOver(run.outputs.bundle, world.root);
  expect(files).toEqual([
    ...[".gitattributes", "MANIFEST.SKIP", "bin/shop", "bin/shop.bat", "certs/server.key", "cpanfile", "lib/Shop.pm"],
    ...["local/start.pl", long, "sbom.cdx.json", "templates/hello.txt", "views/hello.txt"],
  ]);
  expect(zipListing(run.outputs.zip)).toEqual(files.map((file) => `Shop-1.00-bundle/${file}`));

  const clone = path.join(world.root, "another name");
  git(world.root, "clone", "-q", world.workspace, clone);
  const [command] = examplesIn("bundle.md", "sh");
  const again = await world.cli([...command.trim().split(" ").slice(1), "--zip"], { cwd: clone });
  expect(again.code, again.log).toBe(0);
  for (const file of [run.outputs.bundle, run.outputs.zip])
    expect(fs.readFileSync(file).equals(fs.readFileSync(path.join(clone, "out", path.basename(file))))).toBe(true);

  plant(world.workspace, { "t/shop.t": dotT("fail;") });
  await world.step({ ...BUNDLE, "output-dir": "out", "second-look": false });
  expect(fs.readdirSync(path.join(world.workspace, "out"))).toEqual(["junit.xml", "report.json"]);
});

const machine = { "lib/Kit/Local.pm": "package Kit::Local; 1;" };
const CALLS = { "t/lazy.t": dotT("use Shop;", "ok Shop::lazy();") };
const SNAPSHOT = (module, release) =>
  text(
    "# carton snapshot format: version 1.0",
    "DISTRIBUTIONS",
    `  ${release}`,
    `    pathname: K/KI/KIT/${release}.tar.gz`,
    "    provides:",
    `      ${module} ${release.split("-").at(-1)}`,
  );

for (const [title, changes, found, inputs] of [
  ["a module of the machine", { "lib/Shop.pm": shopPm("use Kit::Local;") }, "bundle-missing-module lib/Shop.pm:2"],
  [
    "the same in a module of a like name",
    { "lib/Shop/Kit/Local.pm": text("package Shop::Kit::Local;", "use Kit::Local;", "1;") },
    "bundle-missing-module lib/Shop/Kit/Local.pm:2",
  ],
  ["the same in a command", { "script/x": text("#!perl", "", "use Kit::Local;") }, "bundle-missing-module script/x:3"],
  [
    "the same in a sub that no test calls",
    { "bin/x": text("#!perl", "sub x { require Kit::Local }") },
    "bundle-missing-module bin/x:2",
  ],
  [
    "the same by a computed name",
    { "lib/Shop.pm": shopPm("sub lazy { my $file = 'Kit/Local' . '.pm'; require $file }"), ...CALLS },
    "bundle-missing-module lib/Shop.pm:2",
  ],
  [
    "a syntax error",
    { "lib/Shop/Cart.pm": text("package Shop::Cart;", "my $x = ;", "1;") },
    "bundle-broken lib/Shop/Cart.pm:2",
  ],
  [
    "a skipped file that a test needs",
    { "MANIFEST.SKIP": "^templates/", "t/page.t": dotT("ok -f 'templates/hello.txt';") },
    "test-failed t/page.t:2",
  ],
  [
    "a secret",
    { "shop.conf": "key = open-sesame-123" },
    "bundle-secret shop.conf",
    { "secret-env": "KEY=open-sesame-123" },
  ],
  [
    "a snapshot that cpanfile does not allow",
    { cpanfile: "requires 'Kit::Base', '1.2';", "cpanfile.snapshot": SNAPSHOT("Kit::Base", "Kit-Base-1.1") },
    "snapshot-outdated cpanfile:1",
  ],
  [
    "a snapshot without an indirect prerequisite",
    { cpanfile: "requires 'Kit::Frame';", "cpanfile.snapshot": SNAPSHOT("Kit::Frame", "Kit-Frame-2.0") },
    "snapshot-outdated cpanfile:1",
  ],
])
  story(`no bundle is handed on with ${title}`, async ({ job }) => {
    const run = await job(shop(changes), { ...BUNDLE, ...inputs }, { machine });
    expect([run.found, run.outputs.bundle], run.log).toEqual([[`error ${found}`], undefined]);
  });

story("the tests may use the machine's modules, and the snapshot's release is the one that ships", async ({ job }) => {
  const files = shop({
    cpanfile: "requires 'Kit::Base';",
    "cpanfile.snapshot": SNAPSHOT("Kit::Base", "Kit-Base-1.1"),
    "lib/Shop.pm": shopPm("my $has_it = eval { require Kit::Local };"),
    "lib/Shop/Old.pm": text("package Shop::Old;", "use Vendored;", "1;"),
    "extlib/Vendored.pm": "package Vendored; 1;",
    "t/local.t": dotT("use Shop; use Kit::Local;", "pass;"),
  });
  const run = await job(files, BUNDLE, { machine });
  expect([run.found, run.report.bundle?.releases], run.log).toEqual([
    [],
    [{ name: "Kit-Base", version: "1.1", licences: ["mit"] }],
  ]);
});

story("a sibling is bundled from its source, with what it needs", async ({ job, root }) => {
  const below = (folder, files) => Object.entries(files).map(([file, content]) => [`${folder}/${file}`, content]);
  const app = shop({ cpanfile: "requires 'Kit::Frame';", "lib/Shop.pm": shopPm("use Kit::Frame 3.0;") });
  const { tree } = cpanRelease("Kit::Frame", "3.0", { needs: { "Kit::Paint": "0" } });
  const files = Object.fromEntries([...below("app", app), ...below("frame", tree)]);
  const run = await job(files, { ...BUNDLE, "working-directory": "app", siblings: "frame" });
  const releases = run.report.bundle?.releases.map(({ name, version }) => `${name} ${version}`);
  expect(releases, run.log).toEqual(["Kit-Frame 3.0", "Kit-Paint 1.9"]);
  expect(handOver(run.outputs.bundle, root).run("bin/shop", "2", "3")).toBe("hello 5");
});
