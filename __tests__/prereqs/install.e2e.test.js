import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { cpanRelease, STOCK, writeMirror } from "../support/cpan.js";
import { dotT, makefile, makefileFor, meta, tally, tallyNeeding, text } from "../support/perl.js";
import { serve } from "../support/serve.js";
import { launch } from "../support/step.js";
import { QUICK, story } from "../support/test.js";

const ONLY = { ...QUICK, test: false };
const waitFor = (file) =>
  `for (1 .. 600) { last if -e '${file}'; select undef, undef, undef, 0.1 } -e '${file}' or die 'alone';`;
const touch = (file) => `{ open my $mark, '>>', '${file}'; print $mark 'x' }`;
const scripted = (module, code, needs = {}) => {
  const release = cpanRelease(module, "1.0", { needs });
  return { ...release, tree: { ...release.tree, "Makefile.PL": `${code}\n${release.tree["Makefile.PL"]}` } };
};

story("cpanm builds independent releases side by side, and one that they share once", async ({ job, cpan, root }) => {
  cpan.releases.push(
    scripted("Left", touch(`${root}/left`) + waitFor(`${root}/right`), { Shared: "0" }),
    scripted("Right", touch(`${root}/right`) + waitFor(`${root}/left`), { Shared: "0" }),
    scripted("Shared", touch(`${root}/shared`)),
  );
  const run = await job(tallyNeeding(["Left", "Right"]), { ...QUICK, installer: "cpanm", jobs: 2 });
  expect([run.found, run.report.prereqs.releases]).toEqual([[], ["Left-1.0", "Right-1.0", "Shared-1.0"]]);
  expect(["left", "right", "shared"].map((name) => fs.readFileSync(`${root}/${name}`, "utf8"))).toEqual([
    "x",
    "x",
    "x",
  ]);
});

story("two releases that need each other do not leave cpanm's lanes waiting", async ({ job, cpan, root }) => {
  cpan.releases.push(
    scripted("Left", touch(`${root}/left`) + waitFor(`${root}/right`), { Right: "0" }),
    scripted("Right", touch(`${root}/right`) + waitFor(`${root}/left`), { Left: "0" }),
  );
  const run = await job(tallyNeeding(["Left", "Right"]), { ...ONLY, installer: "cpanm", jobs: 2, timeout: 90 });
  expect(run.found).toEqual(["error prereq-failed Makefile.PL:3"]);
});

story("a cpanfile's modules are installed after configure, which does not see them", async ({ job, cpan }) => {
  cpan.releases.push(cpanRelease("Second", "1.0", { needs: { "Kit::Base": "0" } }));
  const script = text("die 'seen' if eval { require Second };", makefile("PREREQ_PM => { Second => 0 }"));
  const run = await job(tally({ "Makefile.PL": script, cpanfile: "requires 'Second';" }), ONLY);
  expect([run.found, run.report.prereqs.installed]).toEqual([[], ["Kit-Base-1.5", "Second-1.0"]]);
});

story("static metadata that configure does not confirm leaves nothing behind, and fails nothing", async ({ job }) => {
  const script = makefile(
    "PREREQ_PM => { 'Kit::Base' => 0, $^O eq 'VMS' ? ('Kit::Paint' => 0, 'Kit::Absent' => 0) : () }",
  );
  const requires = { "Kit::Base": "0", "Kit::Paint": "0", "Kit::Absent": "0" };
  const dist = tally({
    "Makefile.PL": script,
    "META.json": meta("Text-Tally", "0.31", { runtime: { requires } }),
  });
  const cold = await job(dist, ONLY);
  expect([cold.found, cold.report.prereqs.releases]).toEqual([[], ["Kit-Base-1.5"]]);
  expect(await cold.later("perl -MKit::Paint -e 1")).toContain("Can't locate");
  const warm = await job(dist, ONLY);
  expect([warm.outputs["cache-hit"], warm.fetched]).toEqual(["true", []]);
});

story("an install that fails is the prereqs stage's failure, on the declaring line", async ({ job }) => {
  const run = await job(tallyNeeding(["Kit::Absent"], { cpanfile: "requires 'Kit::Absent';" }), ONLY);
  expect([run.found, run.report.stages.slice(0, 2).map(({ status }) => status)]).toEqual([
    ["error prereq-missing Makefile.PL:3"],
    ["passed", "failed"],
  ]);
});

story(
  "a MakeMaker that an install upgrades configures again, so that cold and warm runs agree",
  async ({ checkout, job, cli, cpan }) => {
    const real = execFileSync("perl", ["-MExtUtils::MakeMaker", "-e", "print $INC{'ExtUtils/MakeMaker.pm'}"], {
      encoding: "utf8",
    });
    const newer = text("package ExtUtils::MakeMaker;", `do '${real}';`, "our $VERSION = '99';");
    const files = {
      "lib/ExtUtils/MakeMaker.pm": newer,
      "Makefile.PL": `use ExtUtils::MakeMaker; WriteMakefile(NAME => 'ExtUtils::MakeMaker', VERSION => 99);`,
    };
    cpan.releases.push(
      cpanRelease("ExtUtils::MakeMaker", "99", { files }),
      cpanRelease("Modern", "1.0", { needs: { "ExtUtils::MakeMaker": "99" } }),
    );
    const dist = tally({
      "Makefile.PL": makefile(
        "PREREQ_PM => { Modern => 0, ExtUtils::MakeMaker->VERSION >= 99 ? ('Kit::Paint' => 0) : () }",
      ),
    });
    const [cold, warm] = [await job(dist, ONLY), await job(dist, ONLY)];
    expect(cold.report.prereqs.releases).toContain("Kit-Paint-1.9");
    expect([warm.outputs["cache-key"], warm.outputs["cache-hit"], warm.fetched]).toEqual([
      cold.outputs["cache-key"],
      "true",
      [],
    ]);
    checkout(dist);
    const inTerminal = async () => JSON.parse((await cli(["--json", "--no-test", "--no-distcheck"])).stdout).prereqs;
    const [first, second] = [await inTerminal(), await inTerminal()];
    expect([second.cacheKey, second.cacheHit]).toEqual([first.cacheKey, true]);
  },
);

story(
  "the last release that configure needs is kept out of the prefix and away from the tests",
  async ({ job, cpan }) => {
    cpan.releases.push(
      cpanRelease("Text::Tally", "0.30", { also: ["Text::Tally::Dropped"] }),
      cpanRelease("Kit::Setup", "1.0", { needs: { "Text::Tally": "0" } }),
    );
    const dist = tally({
      "Makefile.PL": `use Kit::Setup;\n${makefileFor("Text::Tally")}`,
      "t/dropped.t": dotT("ok !eval { require Text::Tally::Dropped };"),
    });
    for (const hit of ["false", "true"]) {
      const run = await job(dist);
      expect([run.code, run.outputs["cache-hit"], run.report.prereqs.releases]).toEqual([0, hit, ["Kit-Setup-1.0"]]);
      expect([run.fetched.length > 0, await run.later("perl -MText::Tally -e 1")]).toEqual([
        hit === "false",
        expect.stringContaining("Can't locate"),
      ]);
    }
  },
);

story("a file: mirror and an install base may have spaces and commas in their paths", async ({ job, root }) => {
  const mirror = path.join(root, "our cpan, 100%");
  writeMirror(mirror, STOCK);
  const inputs = { mirror: pathToFileURL(mirror).href, "install-base": path.join(root, "my base"), install: true };
  const run = await job(tallyNeeding(["Kit::Frame", "Kit::Motor"]), { ...QUICK, ...inputs });
  expect([run.found, run.report.prereqs.releases]).toEqual([[], ["Kit-Base-1.5", "Kit-Frame-2.0", "Kit-Motor-1.0"]]);
  expect(await run.later("cd / && perl -MText::Tally -e 'print Kit::Motor::twice(2)'")).toBe("4");
});

story("the installer reaches the mirror through http_proxy", async ({ job, cpan }) => {
  const proxy = await serve(async ({ url }) => {
    const reply = await fetch(cpan.url + url.pathname);
    return [reply.status, Buffer.from(await reply.arrayBuffer())];
  });
  const closed = await serve(() => [500]);
  const run = await job(
    tallyNeeding(["Kit::Base"]),
    { ...ONLY, mirror: closed.url, cache: false },
    { env: { http_proxy: proxy.url } },
  );
  for (const service of [proxy, closed]) service.stop();
  expect([run.found, run.fetched, closed.seen]).toEqual([[], ["Kit-Base-1.5"], []]);
});

story("a mirror that has no index is mirror-unreachable", async ({ job, root }) => {
  const run = await job(tallyNeeding(["Kit::Base"]), { ...ONLY, mirror: pathToFileURL(root).href });
  expect(run.found).toEqual(["error mirror-unreachable Makefile.PL:3"]);
});

story("an install rule that fails is install-failed", async ({ job }) => {
  const script = `${makefile()}\nsub MY::postamble { "pure_install ::\\n\\tfalse\\n" }`;
  const run = await job(tally({ "Makefile.PL": script }), { ...ONLY, install: true });
  expect(run.found).toEqual(["error install-failed Makefile.PL"]);
});

story("a contained prefix with the distribution in it runs elsewhere", async ({ checkout, cli, runner, root }) => {
  const script = makefile("PREREQ_PM => { 'Kit::Frame' => 0 }", "EXE_FILES => ['bin/your-script']");
  checkout(
    tally({
      "Makefile.PL": script,
      "bin/your-script": text("#!perl", "use Kit::Frame; use Text::Tally;", "print 'ran';"),
    }),
  );
  expect((await cli(["--contained", "--install", "--install-base", "../bundle"])).code).toBe(0);
  fs.renameSync(path.join(runner, "bundle"), path.join(root, "bundle"));
  expect(
    (await launch("sh", ["-c", `PERL5LIB=${root}/bundle/lib/perl5 perl ${root}/bundle/bin/your-script`], { cwd: "/" }))
      .log,
  ).toBe("ran");
});
