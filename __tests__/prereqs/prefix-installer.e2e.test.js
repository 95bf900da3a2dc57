import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { cpanRelease } from "../support/cpan.js";
import { dotT, LIB, makefile, plant, pm, tally, tallyNeeding, tallyPm, text } from "../support/perl.js";
import { launch } from "../support/step.js";
import { QUICK, story } from "../support/test.js";

const ONLY = { ...QUICK, test: false };
const app = (cpanfile, files = {}) => ({ cpanfile, "t/ok.t": dotT("pass;"), ...files });

story("configure gets each module that it dies for, and the next run has them from the cache", async ({ job }) => {
  const dist = tally({
    "Makefile.PL": `use Kit::Paint;\nuse Kit::Frame 2.0;\n${makefile("PREREQ_FATAL => 1", "PREREQ_PM => { 'Kit::Wrench' => 0 }")}`,
  });
  const env = { PERL_MM_OPT: "PREFIX=/nowhere" };
  const cold = await job(dist, ONLY, { env });
  expect([cold.found, cold.fetched]).toEqual([
    [],
    ["Kit-Base-1.5", "Kit-Frame-2.0", "Kit-Paint-1.9", "Kit-Wrench-1.0"],
  ]);
  const warm = await job(dist, ONLY, { env });
  expect([warm.found, warm.fetched, warm.outputs["cache-hit"]]).toEqual([[], [], "true"]);
});

story("a module that the checkout holds is never fetched", async ({ job, cpan }) => {
  const run = await job(
    tally({ "lib/Kit/Base.pm": pm("Kit::Base", "9"), "Makefile.PL": `use Kit::Base;\n${makefile()}` }),
  );
  expect([run.found, cpan.seen]).toEqual([["error module-not-found Makefile.PL:1"], []]);
});

story("a cpanfile with a BOM and CRLF gives its groups when they are asked for", async ({ job }) => {
  const cpanfile = `\ufeff${text("recommends 'Kit::Paint';", "feature gears => sub { requires 'Kit::Base' };", "on develop => sub { requires 'Kit::Rusty' };").replaceAll("\n", "\r\n")}`;
  expect((await job(app(cpanfile))).fetched).toEqual([]);
  const run = await job(app(cpanfile), {
    prereqs: "Recommends, feature:gears",
    "extra-modules": "Kit::Wrench >= 1, < 2\r\n\r\n",
    "require-commands": "wrench ^3",
  });
  expect([run.found, run.fetched]).toEqual([[], ["Kit-Base-1.5", "Kit-Paint-1.9", "Kit-Wrench-1.0"]]);
  expect((await job(app(cpanfile), { prereqs: "feature:wings" })).said("bad-input")).toContain("features are: gears");
});

const snapshotOf = (...pins) =>
  text(
    "# carton snapshot format: version 1.0",
    "DISTRIBUTIONS",
    ...pins.flatMap(([module, version]) => {
      const release = `${module.replaceAll("::", "-")}-${version}`;
      const provides = ["    provides:", `      ${module} ${version}`];
      return [
        `  ${release}`,
        `    pathname: K/KI/KIT/${release}.tar.gz`,
        ...provides,
        "    requirements:",
        "      ExtUtils::MakeMaker 0",
      ];
    }),
  );
const OLD_BASE = { "cpanfile.snapshot": snapshotOf(["Kit::Base", "1.1"]) };

story("a snapshot that does not satisfy cpanfile is a warning on each line that it fails", async ({ job }) => {
  const cpanfile = text(
    "requires 'Kit::Base', '1.2';",
    "requires 'Kit::Paint';",
    "requires 'Carp';",
    "recommends 'Kit::Absent';",
  );
  const run = await job(app(cpanfile, OLD_BASE));
  expect([run.code, run.found, run.fetched]).toEqual([
    0,
    ["warning snapshot-outdated cpanfile:1", "warning snapshot-outdated cpanfile:2"],
    ["Kit-Base-1.5", "Kit-Paint-1.9"],
  ]);
  expect((await job(app("requires 'Kit::Base';", OLD_BASE), { "extra-modules": "Kit::Base 1.2" })).found).toEqual([]);
});

story("with installer: none, a snapshot binds an application and not a distribution", async ({ job }) => {
  const [inputs, options] = [
    { ...QUICK, installer: "none" },
    { machine: { "lib/Kit/Base.pm": pm("Kit::Base", "1.5") } },
  ];
  const application = await job(app("requires 'Kit::Base';", OLD_BASE), inputs, options);
  expect(application.said("prereq-version")).toContain("cpanfile.snapshot pins it to K/KI/KIT/Kit-Base-1.1.tar.gz");
  expect((await job(tallyNeeding(["Kit::Base"], OLD_BASE), inputs, options)).found).toEqual([]);
});

story("cpanfile.snapshot pins a direct or an indirect prerequisite", async ({ job }) => {
  const snapshot = snapshotOf(["Kit::Base", "1.1"], ["Kit::Frame", "2.0"]);
  for (const module of ["Kit::Base", "Kit::Frame"]) {
    const run = await job(app(`requires '${module}';`, { "cpanfile.snapshot": snapshot }), { cache: false });
    expect([run.found, await run.later("perl -MKit::Base -e 'print Kit::Base->VERSION'")]).toEqual([[], "1.1"]);
  }
});

story("Task:: and Bundle:: bring their members, which count as declared", async ({ job }) => {
  const run = await job(
    tallyNeeding(["Task::Kit", "Bundle::Kit"], { [LIB]: tallyPm("use Kit::Paint;", "use Kit::Base;") }),
    { distcheck: "manifest" },
  );
  expect([run.found, run.fetched]).toEqual([[], ["Bundle-Kit-1.0", "Kit-Base-1.5", "Kit-Paint-1.9", "Task-Kit-1.0"]]);
});

story("what the machine has counts; a contained prefix runs when moved", async ({ job, root }) => {
  const dist = tallyNeeding(["Kit::Frame", "Kit::Motor"]);
  const machine = { "lib/Kit/Base.pm": pm("Kit::Base", "1.5"), "lib/Kit/Motor.pm": pm("Kit::Motor", "1.0") };
  expect((await job(dist, ONLY, { machine })).fetched).toEqual(["Kit-Frame-2.0"]);
  const run = await job(dist, { ...ONLY, contained: true, install: true }, { machine });
  fs.renameSync(run.outputs["install-base"], path.join(root, "moved"));
  const env = { PATH: process.env.PATH, PERL5LIB: path.join(root, "moved/lib/perl5") };
  expect((await launch("perl", ["-MText::Tally", "-e", "print Kit::Motor::twice(21)"], { cwd: "/", env })).log).toBe(
    "42",
  );
});

for (const [wanted, code, words] of [
  ["Kit::Absent", "prereq-missing", /Kit::Absent is not in the index/],
  ["Kit::Base 2.5", "prereq-version", /2\.5 is required.* has 1\.5/],
  ["Kit::Cart", "missing-c-header", /Kit::Rusty[\s\S]*oilcan\.h[\s\S]*Kit::Cart → Kit::Rusty/],
  ["Kit::Sled", "prereq-missing", /Kit::Nowhere[\s\S]*Kit::Sled → Kit::Nowhere/],
  ["Kit::Future", "perl-too-old", /Kit::Future[\s\S]*5\.998/],
]) {
  story(`${wanted} fails as ${code} on the line that declares it, and nothing is cached`, async ({ job, cache }) => {
    const run = await job(tallyNeeding(["Kit::Paint", wanted]));
    expect([run.code, run.found, cache.entries]).toEqual([1, [`error ${code} Makefile.PL:4`], []]);
    expect(run.said(code)).toMatch(words);
  });
}

story("a Perl that is too old is said to be", async ({ job }) => {
  expect((await job(app("requires 'strict';\nrequires perl => '5.998';"))).found).toEqual([
    "error perl-too-old cpanfile:2",
  ]);
  expect((await job(tally({ "Makefile.PL": makefile("MIN_PERL_VERSION => '5.998'") }))).found).toEqual([
    "error perl-too-old Makefile.PL:2",
  ]);
});

story("installer: none reports what is missing and asks no mirror", async ({ job, cpan }) => {
  const run = await job(tallyNeeding(["Kit::Base", "Carp 99"]), { installer: "none" });
  expect([run.found.sort(), cpan.seen]).toEqual([
    ["error prereq-missing Makefile.PL:3", "error prereq-version Makefile.PL:4"],
    [],
  ]);
});

story("modules of one installed distribution that are too old are one finding", async ({ job, cpan, root }) => {
  cpan.releases.push(cpanRelease("Pair", "1.0", { also: ["Twin"] }));
  const inputs = { "install-base": path.join(root, "base") };
  await job(app("requires 'Pair';"), inputs);
  const run = await job(app("requires 'Pair', 2;\nrequires 'Twin', 2;"), { ...inputs, installer: "none" });
  expect([run.found, run.said("prereq-version")]).toEqual([
    ["error prereq-version cpanfile:1"],
    expect.stringContaining("Twin >= 2"),
  ]);
});

story("a mirror's outage is tried again", async ({ job, cpan, runner }) => {
  // Each run of the installer has a folder of its own, so the mirror is down for all of the first run.
  let first;
  cpan.intercept = (_request, proceed) => {
    const runs = fs.readdirSync(runner, { recursive: true }).filter((file) => /work\/install-\w+$/.test(file));
    first ??= runs[0];
    return runs.includes(first) ? [503] : proceed();
  };
  const run = await job(app("requires 'Kit::Base';"));
  expect([run.found, run.log]).toEqual([[], expect.stringContaining("Trying again in 1 s")]);
});

story("a cpm with the wrong checksum is refused, and nothing is run", async ({ job, cpan, root }) => {
  const proof = path.join(root, "ran");
  cpan.intercept = ({ url }, proceed) =>
    url.pathname === "/v1.1.5/cpm" ? [200, `#!perl\nopen my $out, '>', '${proof}';`] : proceed();
  const run = await job(
    app("requires 'Kit::Base';"),
    { "installer-url": `${cpan.url}/{version}/cpm`, "installer-version": "1" },
    { env: { PATH: "/usr/bin:/bin" } },
  );
  expect([run.code, run.found, run.fetched, fs.existsSync(proof)]).toEqual([
    2,
    ["error installer-checksum"],
    [],
    false,
  ]);
});

/** The variables of a machine with no installer, on PATH or in Perl's own script folders. */
function withoutInstallers(root) {
  const tools = fs.readdirSync("/usr/bin").filter((name) => !/^cp(an)?m$/.test(name));
  plant(path.join(root, "path"), Object.fromEntries(tools.map((name) => [name, { symlink: `/usr/bin/${name}` }])));
  plant(root, {
    "lib/Unscript.pm": pm(
      "Unscript",
      "1",
      "use Config; my $loaded = $Config{make}; (tied %Config)->{$_} = '' for grep /script|^install\\w*bin$/, keys %Config;",
    ),
  });
  return { PATH: path.join(root, "path"), PERL5OPT: `-I${root}/lib -MUnscript` };
}

story(
  "with no installer on PATH, App::cpanminus comes from the mirror into the tools' folder",
  async ({ job, cpan, root }) => {
    cpan.releases.push(
      cpanRelease("App::cpanminus", "1.7046", { files: { "bin/cpanm": fs.readFileSync("/usr/bin/cpanm", "utf8") } }),
    );
    const run = await job(app("requires 'Kit::Base';"), {}, { env: withoutInstallers(root) });
    expect([run.found, run.fetched, run.report.prereqs.releases]).toEqual([
      [],
      ["App-cpanminus-1.7046", "Kit-Base-1.5"],
      ["Kit-Base-1.5"],
    ]);
  },
);

story("an installer that is on PATH and cannot be used is named, not called absent", async ({ job, root }) => {
  const env = withoutInstallers(root);
  const without = await job(app("requires 'Kit::Base';"), {}, { env });
  expect(without.said("no-installer")).toMatch(/^Neither cpm nor cpanm is on PATH\. .* does not carry App::cpanminus/);

  plant(path.join(root, "path"), {
    cpanm: "#!/usr/bin/perl\nuse Only::In::Another::Perl;\n",
    cpm: '#!/usr/bin/perl\nprint "cpm 0.990 ($0)\\n";\n',
  });
  const run = await job(app("requires 'Kit::Base';"), {}, { env });
  expect(run.code).toBe(2);
  expect(run.said("no-installer")).toMatch(
    /^No installer on PATH can be used\. \S+\/cpm is 0\.990, and 0\.997 is needed\. \S+\/cpanm does not run with Perl 5\./,
  );
});

story("a cpm that tells its version but cannot start gives way to cpanm", async ({ job }) => {
  const script = '#!/usr/bin/perl\n$ARGV[0] eq "--version" or die "no HTTP client\\n"; print "cpm v1.1.0 ($0)\\n";\n';
  const options = { machine: { "bin/cpm": script } };
  const run = await job(app("requires 'Kit::Base';"), { installer: "auto", cache: false }, options);
  expect([run.found, run.fetched]).toEqual([[], ["Kit-Base-1.5"]]);
  const forced = await job(app("requires 'Kit::Base';"), { installer: "cpm" }, options);
  expect(forced.said("no-installer")).toContain("no HTTP client");
});

story("a MakeMaker that writes no MYMETA still yields its prerequisites", async ({ job }) => {
  const run = await job(
    tally({
      "Makefile.PL": makefile(
        "NO_MYMETA => 1",
        "PREREQ_PM => { 'Kit::Base' => 1.2 }",
        "TEST_REQUIRES => { 'Kit::Paint' => 0 }",
      ),
    }),
    ONLY,
  );
  expect(run.fetched).toEqual(["Kit-Base-1.5", "Kit-Paint-1.9"]);
});

story("configure runs again once a configure prerequisite that it did without is there", async ({ job }) => {
  const fields = [
    "CONFIGURE_REQUIRES => { 'Kit::Paint' => 0 }",
    "PREREQ_PM => { eval { require Kit::Paint } ? ('Kit::Base' => 0) : () }",
  ];
  expect((await job(tally({ "Makefile.PL": makefile(...fields) }), ONLY)).fetched).toEqual([
    "Kit-Base-1.5",
    "Kit-Paint-1.9",
  ]);
});

story("the distribution's last release, brought by a prerequisite, does not stay", async ({ job, cpan }) => {
  cpan.releases.push(
    cpanRelease("Text::Tally", "0.30"),
    cpanRelease("Test::Tally", "1.0", { needs: { "Text::Tally": "0" } }),
  );
  const dist = tally({
    "Makefile.PL": makefile("TEST_REQUIRES => { 'Test::Tally' => 0 }"),
    "t/own.t": dotT("use_ok 'Test::Tally';"),
  });
  for (const hit of ["false", "true"]) {
    const run = await job(dist, QUICK);
    expect([run.found, run.outputs["cache-hit"], run.report.prereqs.releases]).toEqual([[], hit, ["Test-Tally-1.0"]]);
    expect(await run.later("perl -MText::Tally -e 1")).toContain("Can't locate Text/Tally.pm");
  }
});

story("a declaration is told from prose, and a cpanfile may end in any way", async ({ job }) => {
  const prose = tally({
    "Makefile.PL": makefile("ABSTRACT => 'Tallies for Absent friends'", "PREREQ_PM => { Absent => 0 }"),
  });
  expect((await job(prose, { installer: "none" })).found).toEqual(["error prereq-missing Makefile.PL:3"]);
  expect((await job(app("requires 'Win32' if $^O eq 'MSWin32';\n__END__\n"))).found).toEqual([]);
});
