import fs from "node:fs";
import { expect, test } from "vitest";
import { dotT, LIB, makefile, pm, tally, tallyPm, text } from "../support/perl.js";
import { launch } from "../support/step.js";
import { story } from "../support/test.js";
import { runShown } from "./shown.js";
import { sharingALock, waitsInParallel } from "./side-by-side.js";

const rootStory = process.getuid() === 0 ? story : test.skip;
const TEMP = "use File::Temp 'tempdir'; my $dir = tempdir(CLEANUP => 1);";
const MACHINE = { "lib/Spare.pm": pm("Spare", "1"), "home/.tallyrc": "1" };
const RECOMMENDS = "META_MERGE => { recommends => { Spare => 0 } }";
const PINNED = { PERL_HASH_SEED: "1", PERL_PERTURB_KEYS: "0" };
const KEYS = "my %seen = map { $_ => 1 } 'a' .. 'k'; my $order = join '', keys %seen;";

/** A test's two lines, of which the second fails under the condition. */
for (const [expected, lines, changes] of [
  ["warning depends-on-time-zone", ["my @time = localtime 0;", "is $time[5], 70;"]],
  ["warning depends-on-time-zone", ["my @time = localtime 12 * 3600;", "is $time[3], 1, 'east';"]],
  ["warning depends-on-locale", ["use POSIX 'strftime';", "is strftime('%A', gmtime 0), 'Thursday';"]],
  ["warning needs-utf8-locale", ["use I18N::Langinfo qw(langinfo CODESET);", "is langinfo(CODESET), 'UTF-8';"]],
  [
    "notice depends-on-perl-unicode",
    [`${TEMP} open my $out, '>', "$dir/x"; print $out "\\xff"; close $out;`, 'is -s "$dir/x", 1;'],
  ],
  ["notice depends-on-umask", [`${TEMP} mkdir "$dir/x";`, 'ok((stat "$dir/x")[2] & 4);']],
  ["warning depends-on-umask", [`${TEMP} mkdir "$dir/x";`, 'ok(!((stat "$dir/x")[2] & 020));']],
  [
    "warning needs-dot-in-inc",
    ["my $file = join '/', 't', 'aid.pl';", "ok eval { require $file };"],
    { "t/aid.pl": "1;" },
  ],
  ["notice depends-on-path", [TEMP, "like $dir, qr/^$dir$/;"]],
  ["warning runs-perl-from-path", ["my $status = system 'perl', '-e1';", "is $status, 0;"]],
  ["warning needs-home-files", ["my $file = qq{$ENV{HOME}/.tallyrc};", "ok -e $file;"]],
  ["warning needs-undeclared-module", ["my $file = ucfirst 'spare.pm';", "require $file; pass;"]],
  ["warning needs-optional-module", ["", "use Spare; pass;"], { "Makefile.PL": makefile(RECOMMENDS) }],
  ["warning needs-root", [`${TEMP} chmod 0500, $dir;`, 'ok mkdir "$dir/x";']],
]) {
  (/root/.test(expected) ? rootStory : story)(
    `${expected} at ${lines[1]} comes with a command that shows it`,
    async ({ job, workspace, env }) => {
      const run = await job(tally({ "t/here.t": dotT(...lines), ...changes }), {}, { machine: MACHINE });
      expect([run.code, run.found]).toEqual([0, [`${expected} t/here.t:3`]]);
      expect(run.outputs.tarball).toMatch(/\.tar\.gz$/);
      const [{ message, hint }] = run.report.findings;
      expect(message).toMatch(/^t\/here.t passes here, but fails when /);

      // Another user cannot read this world's folders.
      const shell = {
        ...env,
        PERL_USE_UNSAFE_INC: "1",
        ...(/root/.test(expected) && { PERL5LIB: "", TMPDIR: "/tmp" }),
      };
      const exitOf = async (command) => await launch("sh", ["-c", command], { cwd: workspace, env: shell });
      expect((await exitOf("prove -b t/here.t")).code).toBe(0);
      const shown = await exitOf(/^To see it: (.*)/m.exec(hint)[1]);
      expect([shown.code > 0, shown.log]).toEqual([true, expect.stringContaining("t/here.t line 3")]);
    },
  );
}

story("hash order is found, with the same seed each time", async ({ checkout, step }) => {
  const { stdout: order } = await launch("perl", ["-e", `${KEYS} print $order`], {
    env: { ...process.env, ...PINNED },
  });
  checkout(tally({ "t/here.t": dotT(KEYS, `is $order, '${order}';`) }));
  const [first, second] = [await step({}, { env: PINNED }), await step({}, { env: PINNED })];
  expect([first.code, first.found]).toEqual([0, ["warning depends-on-hash-order t/here.t:3"]]);
  expect(second.report.findings).toEqual(first.report.findings);
});

story(
  "two conditions are told apart, and a write to HOME is named and kept from the real one",
  async ({ job, runner }) => {
    const run = await job(
      tally({
        "t/a.t": dotT("is((localtime 0)[5], 70);"),
        "t/b.t": dotT("is system('perl', '-e1'), 0;"),
        "t/c.t": dotT("open my $out, '>>', qq{$ENV{HOME}/.tally}; ok print $out 1;"),
      }),
    );
    expect(run.found.sort()).toEqual([
      "notice writes-to-home t/c.t",
      "warning depends-on-time-zone t/a.t:2",
      "warning runs-perl-from-path t/b.t:2",
    ]);
    expect(fs.readFileSync(`${runner}/home/.tally`, "utf8")).toBe("1");
  },
);

story("files that collide, and a file that spoils an earlier one, are told from flaky ones", async ({ job }) => {
  const parallel = await job(tally(sharingALock("ok $has_lock;")));
  expect([parallel.code, parallel.found]).toEqual([
    0,
    [expect.stringMatching(/^notice fails-in-parallel t\/[ab].t:2$/)],
  ]);
  const order = await job(tally({ "t/a.t": dotT("ok !-e 't/litter';"), "t/b.t": dotT("ok mkdir 't/litter';") }), {
    "test-jobs": 1,
  });
  expect([order.code, order.found]).toEqual([0, ["notice depends-on-test-order t/a.t:2"]]);
});

story("a file that another's bail-out cut off is not blamed", async ({ job }) => {
  const outlivesHarness = `my $harness = getppid; ${waitsInParallel("getppid != $harness")}`;
  const slow = dotT(`${outlivesHarness} pass;`);
  const bails = dotT("my @time = localtime 0;", "$time[5] == 70 or BAIL_OUT 'early'; pass;");
  const zoned = await job(tally({ "t/a.t": slow, "t/b.t": bails }));
  expect([zoned.code, zoned.found]).toEqual([0, ["warning depends-on-time-zone t/b.t:3"]]);

  // Its tests have still to be run on the tarball.
  const needsRows = dotT(outlivesHarness, "ok -e 't/rows.csv';");
  const lacking = await job({ ...tally({ "t/a.t": needsRows, "t/b.t": bails }), "t/rows.csv": "" });
  expect([lacking.code, lacking.found]).toEqual([1, expect.arrayContaining(["error tarball-failed t/a.t:3"])]);
});

story("a build that fails in an odd folder is a notice, and the tests run in a plain one", async ({ job }) => {
  const run = await job(tally({ "Makefile.PL": text("use Cwd;", "die 'a blank' if getcwd =~ / /;") + makefile() }));
  expect([run.code, run.found]).toEqual([0, ["notice depends-on-path Makefile.PL:2"]]);
  expect(run.report.portability.tried).toContain("hash order");
});

story("a test that skips under the conditions still shows a file that the tarball lacks", async ({ job }) => {
  const skips = dotT("plan skip_all => 'no Spare' unless eval { require Spare };", "ok -e 't/rows.csv';");
  const run = await job({ ...tally({ "t/spare.t": skips }), "t/rows.csv": "" }, {}, { machine: MACHINE });
  expect([run.code, run.found]).toEqual([1, ["error tarball-failed t/spare.t:3"]]);
});

const NEEDS_ROWS = "ok -e 't/rows.csv';";
for (const [title, changes] of [
  [
    "a branch that a hidden module closes",
    { "t/spare.t": dotT(`if (eval { require Spare }) { ${NEEDS_ROWS} } else { pass }`) },
  ],
  [
    "a subtest that skips",
    { "t/spare.t": dotT(`subtest a => sub { SKIP: { skip 'no', 1 if $ENV{PERL_UNICODE}; ${NEEDS_ROWS} } };`) },
  ],
  [
    "a test step after one that a condition fails",
    {
      "t/zone.t": dotT("is((localtime 0)[5], 70);"),
      "Makefile.PL": `${makefile()}sub MY::postamble { "test ::\\n\\ttest -e t/rows.csv\\n" }`,
    },
  ],
]) {
  story(`${title} still shows a file that the tarball lacks`, async ({ job }) => {
    const run = await job({ ...tally(changes), "t/rows.csv": "" }, {}, { machine: MACHINE });
    expect([run.code, run.said("tarball-failed")]).toEqual([1, expect.stringContaining("t/rows.csv")]);
  });
}

story("what is only the imitation's fault is no finding", async ({ job }) => {
  const machine = { ...MACHINE, "bin/tool": "#!/usr/bin/env perl\nexit 0;\n" };
  const tests = {
    "t/tool.t": dotT("is system('tool'), 0;"),
    "t/user.t": dotT("ok -d((getpwuid $<)[7]);"),
    "t/looks.t": dotT("my $file = ucfirst 'spare.pm';", "require $file if grep -f qq{$_/$file}, @INC;", "pass;"),
    "t/name.t": dotT(`ok open my $out, '>', "$ENV{HOME}/caf\\xe9";`),
  };
  expect(await job(tally(tests), {}, { machine })).toMatchObject({ code: 0, found: [] });
});

story("a build that hangs in an odd folder leaves the plain one its time", async ({ job }) => {
  const run = await job(tally({ "Makefile.PL": `use Cwd; sleep 99 if getcwd =~ / /;\n${makefile()}` }), {
    timeout: 12,
  });
  expect([run.code, run.found]).toEqual([0, ["notice depends-on-path Makefile.PL"]]);
});

story("what a declared module loads for itself stays loadable", async ({ job }) => {
  const machine = { ...MACHINE, "lib/Tool.pm": pm("Tool", "1", "sub work { require Spare }") };
  const dist = tally({
    "Makefile.PL": makefile("PREREQ_PM => { Tool => 0 }"),
    [LIB]: tallyPm("use Tool; Tool::work();"),
  });
  expect(await job(dist, {}, { machine })).toMatchObject({ code: 0, found: [] });
});

story(
  "the report says what was tried, a healthy test runs twice, and portability: false tries nothing",
  async ({ checkout, step, root }) => {
    const log = `${root}/runs`;
    fs.writeFileSync(log, "");
    fs.chmodSync(log, 0o666);
    fs.chmodSync(root, 0o755);
    checkout(
      tally({ "t/here.t": dotT(`open my $out, '>>', '${log}'; ok print $out $ENV{join '', 'T', 'Z'} ? 'z' : 'u';`) }),
    );
    const [on, off] = [await step(), await step({ portability: false })];
    const runs = fs.readFileSync(log, "utf8");
    expect([runs, on.found, off.report.portability]).toEqual(["uzuu", [], undefined]);
    expect(on.report.portability).toMatchObject({
      tried: expect.arrayContaining(["LANG=C", "an empty HOME"]),
      cutShort: false,
    });
    expect(on.report.portability.notTried).toContainEqual({
      condition: "a German locale",
      why: "nothing in the code uses the locale",
    });
    expect(on.summary).toContain("Other machines");
  },
);

rootStory("a failure that only root meets is named so", async ({ job }) => {
  const run = await job(tally({ "t/here.t": dotT(`${TEMP} chmod 0500, $dir;`, 'ok !mkdir "$dir/x";') }));
  expect([run.code, run.found]).toEqual([1, ["error fails-as-root t/here.t:3"]]);
});

const FIVE = ["a", "b", "c", "d", "e"].map((name) => `t/${name}.t`);
const eachOfFive = (...lines) => Object.fromEntries(FIVE.map((name) => [name, dotT(...lines)]));

for (const [code, line] of [
  ["needs-home-files", "ok -e qq{$ENV{HOME}/.tallyrc};"],
  ["depends-on-time-zone", "is((localtime 0)[5], 70);"],
]) {
  story(`five files that give ${code} are all named`, async ({ job }) => {
    const run = await job(tally(eachOfFive(line)), {}, { machine: MACHINE });
    expect(run.found).toEqual(FIVE.slice(0, 3).map((name) => `warning ${code} ${name}:2`));
    expect(run.report.findings[0].message).toMatch(/also fails t\/d.t, t\/e.t\.$/);
    expect(run.report.portability).toMatchObject({ cutShort: false, left: [] });
  });
}

story("five files that load one helper through '.' are one finding", async ({ job }) => {
  const run = await job(tally({ ...eachOfFive("require join '/', 't', 'aid.pl'; pass;"), "t/aid.pl": "1;" }));
  expect(run.found).toEqual(["warning needs-dot-in-inc t/a.t:2"]);
  expect(run.said("needs-dot-in-inc")).toContain("also fails t/b.t, t/c.t, t/d.t, t/e.t.");
  const plainly = await job(tally({ ...eachOfFive("require 't/aid.pl'; pass;"), "t/aid.pl": "1;" }));
  expect(plainly.found).toEqual([expect.stringMatching(/^warning dot-in-inc /)]);
});

story("a test that fails when git may not look for a clone around it is found", async ({ job }) => {
  const run = await job(tally({ "t/here.t": dotT("ok !$ENV{GIT_CEILING_DIRECTORIES};") }));
  expect(run.found).toEqual(["warning needs-git-clone t/here.t:2"]);
});

story("a search that runs out of time names the files that it did not get to", async ({ job }) => {
  const hangs = dotT("sleep 999 if (localtime 0)[5] != 70; pass;");
  const run = await job(tally({ "t/hangs.t": hangs }), { timeout: 10 });
  expect([run.code, run.found]).toEqual([0, ["notice portability-cut-short"]]);
  expect(run.report.portability).toMatchObject({ cutShort: true, left: ["t/hangs.t"] });
  expect(run.said("portability-cut-short")).toContain("It did not get to t/hangs.t.");
});

for (const [tool, files] of Object.entries({
  dzil: {
    "dist.ini": text(
      "name = Text-Tally",
      "version = 0.31",
      "abstract = counts",
      "author = A <a@example.org>",
      "license = Perl_5",
      "copyright_holder = A",
      "[@Basic]",
    ),
  },
  minil: {
    "minil.toml": 'name = "Text-Tally"\nabstract = "counts"\nauthors = ["A <a@example.org>"]\nlicense = "perl_5"\n',
    cpanfile: "",
    LICENSE: "The same terms as Perl.\n",
    Changes: "{{$NEXT}}\n",
  },
})) {
  story(`under ${tool}, the command builds the distribution and shows the failure`, async (world) => {
    const here = dotT("use Text::Tally;", "is((localtime 0)[5], 70);");
    const run = await world.job({
      [LIB]: tallyPm(
        "",
        "=head1 NAME",
        "",
        "Text::Tally - counts",
        "",
        "=head1 AUTHOR",
        "",
        "A <a@example.org>",
        "",
        "=cut",
      ),
      "t/here.t": here,
      ...files,
    });
    expect(run.found, run.said("configure-failed")).toContain("warning depends-on-time-zone t/here.t:3");
    const shown = await runShown(
      run.report.findings.find(({ code }) => code === "depends-on-time-zone"),
      world,
    );
    expect([shown.code > 0, shown.log]).toEqual([true, expect.stringMatching(/t\/here.t line 3[\s\S]*got: '69'/)]);
  });
}
