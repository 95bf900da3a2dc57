import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { cpanRelease } from "../support/cpan.js";
import { buildScript, dotT, makefile, tally, tallyNeeding, tallyXs, xs } from "../support/perl.js";
import { story } from "../support/test.js";
import { openWorld } from "../support/world.js";
import { commandIn, runShown } from "./shown.js";

const TEMP = "use File::Temp 'tempdir'; my $dir = tempdir(CLEANUP => 1);";
const IN_CLONE = `${TEMP} chdir $dir; END { chdir '/' } \`git init -q 2>&1\`;`;
const LISTEN =
  "use IO::Socket::INET; sub on { IO::Socket::INET->new(LocalAddr => '127.0.0.1', LocalPort => shift, Listen => 5, ReuseAddr => 1) }";
const YEAR = new Date().getUTCFullYear();
/** Below the kernel's range, and different for each run of this file. */
const PORT = 20000 + (process.pid % 10000);
/** A way to another host that sends nothing: the packets of an unused UDP socket. It is true with no route, too. */
const REACHES = `use Socket; socket my $udp, AF_INET, SOCK_DGRAM, 0; my $to = pack_sockaddr_in 9, inet_aton '192.0.2.1';`;
const IS_CUT_OFF = "!connect($udp, $to) && $ENV{DIST_BUILD_HOSTS}";

/** A test's two lines, of which the second fails under the condition. */
for (const [expected, words, lines] of [
  ["warning needs-network", "192.0.2.1 cannot be reached", [REACHES, `ok !(${IS_CUT_OFF});`]],
  ["notice depends-on-proxy", "http_proxy", ["use HTTP::Tiny;", "is(HTTP::Tiny->new->http_proxy, undef);"]],
  ["notice depends-on-no-color", "NO_COLOR", ["use Term::ANSIColor;", "isnt colored('a', 'red'), 'a';"]],
  [
    "warning depends-on-git-settings",
    "init.defaultBranch to main",
    [IN_CLONE, "like `git symbolic-ref HEAD`, qr/master/;"],
  ],
  ["notice depends-on-git-settings", "status.short to true", [IN_CLONE, "like `LC_ALL=C git status`, qr/On branch/;"]],
  ["warning depends-on-tmpdir", "slash", ["use File::Spec;", "is(File::Spec->tmpdir, $ENV{TMPDIR});"]],
  ["warning depends-on-tmpdir", "symbolic link", [`${TEMP} use Cwd 'realpath';`, "is realpath($dir), $dir;"]],
  ["notice needs-fixed-port", `port ${PORT}`, [LISTEN, `ok on(${PORT});`]],
  [
    "notice needs-fixed-port",
    `UDP port ${PORT}`,
    [LISTEN, `ok(IO::Socket::INET->new(Proto => 'udp', LocalAddr => '127.0.0.1', LocalPort => ${PORT - 1} + 1));`],
  ],
  ["warning depends-on-date", "a year", ["use Time::Piece;", `is(gmtime->year, ${YEAR});`]],
]) {
  story(`${expected}, for ${words}, comes with a command that shows it`, async (world) => {
    const run = await world.job(tally({ "t/here.t": dotT(...lines) }));
    expect([run.code, run.found]).toEqual([0, [`${expected} t/here.t:3`]]);
    const [found] = run.report.findings;
    expect(found.message.split("\n")[0]).toContain(words);
    const shown = await runShown(found, world);
    expect([shown.code > 0, shown.log]).toEqual([true, expect.stringContaining("t/here.t line 3")]);
  });
}

story("tests that take care of these things are left alone", async ({ job, cpan }) => {
  const tests = {
    "t/service.t": dotT(LISTEN, `ok(IO::Socket::INET->new('localhost:${new URL(cpan.url).port}'));`),
    "t/skips.t": dotT(REACHES, `plan skip_all => 'offline' if ${IS_CUT_OFF}; pass;`),
    "t/asked-for.t": dotT(REACHES, `plan skip_all => 'not asked for' unless $ENV{LIVE}; ok !(${IS_CUT_OFF});`),
    "t/next-port.t": dotT(LISTEN, `my $free = on(0)->sockport; ok on($free); ok on(${PORT}) || on(0);`),
    "t/looks-first.t": dotT(LISTEN, `ok on(IO::Socket::INET->new('127.0.0.1:${PORT + 1}') ? 0 : ${PORT + 1});`),
    "t/own-home.t": dotT(`${IN_CLONE} $ENV{HOME} = $dir;`, "like `LC_ALL=C git status`, qr/On branch/;"),
    "t/file-age.t": dotT(
      TEMP,
      "ok abs(time - $_) < 600 for (stat $dir)[9], `date +%s`, `stat -c %Y '$dir'`;",
      "utime 1e9, 1e9, $dir; is((stat $dir)[9], 1e9);",
    ),
    "t/other-clock.t": dotT(
      "my ($boot) = `cat /proc/stat` =~ /btime (\\d+)/;",
      "ok abs(time - $boot - (split ' ', `cat /proc/uptime`)[0]) < 600;",
    ),
    "t/mac.t": dotT("plan skip_all => 'not here' if $^O eq 'darwin';", "unlike $ENV{TMPDIR}, qr{/$};"),
  };
  const run = await job(tally(tests), {}, { env: { LIVE: "1" } });
  expect([run.code, run.found]).toEqual([0, []]);
  expect(run.report.portability.tried).toEqual(
    expect.arrayContaining(["no network", "a proxy", "a port that is taken", "next year", "a user's git settings"]),
  );
});

story("a live test that Makefile.PL turns on when it finds a network is left alone", async ({ job }) => {
  const script = `unless ($ENV{NO_NETWORK_TESTING}) { mkdir 't/live' }\n${makefile()}`;
  const live = dotT(REACHES, `plan skip_all => 'off' unless -d 't/live'; ok !(${IS_CUT_OFF});`);
  expect(await job(tally({ "Makefile.PL": script, "t/live.t": live }))).toMatchObject({ code: 0, found: [] });
});

story("a test that writes the user's git settings is still seen", async ({ job }) => {
  const run = await job(tally({ "t/here.t": dotT("is system('git', 'config', '--global', 'user.name', 'A'), 0;") }));
  expect(run.found).toEqual(["notice writes-to-home t/here.t"]);
});

test.skipIf(process.getuid() !== 0)(
  "the library refuses other hosts by name and by address, in children too",
  async () => {
    const world = await openWorld();
    world.checkout(tally());
    const asks = `use Socket qw(:all); use IO::Socket::IP;
    print join ' ', map { $_ ? 1 : 0 } scalar(gethostbyname 'far.example'), !(getaddrinfo 'far.example', 80)[0], scalar \`getent ahosts far.example\`,
      map({ socket my $udp, AF_INET, SOCK_DGRAM, 0; scalar send $udp, 'x', 0, pack_sockaddr_in $_->[1], inet_aton $_->[0] }
        ['192.0.2.1', 9], ['127.0.0.1', 53], ['172.18.0.2', 9], ['127.0.0.1', 9]), scalar gethostbyname 'localhost'`;
    fs.writeFileSync(`${world.root}/asks.pl`, asks);
    fs.writeFileSync(`${world.root}/hosts`, "127.0.0.1 localhost\n192.0.2.1 far.example\n");
    // The other hosts are addresses of loopback, in a namespace that has nothing else. Only the command knows far.example.
    const setUp = "ip link set lo up; ip addr add 192.0.2.1/32 dev lo; ip addr add 172.18.0.2/32 dev lo";
    const command = `unshare -m sh -c 'mount --bind ${world.root}/hosts /etc/hosts; perl ${world.root}/asks.pl'`;
    const answers = async (flag) =>
      (await runShown({ hint: `To see it: unshare -n sh -c "${setUp}; dist-build exec ${flag} -- ${command}"` }, world))
        .log;
    const [usual, cutOff] = [await answers(""), await answers("--without-network")];
    world.close();
    expect([usual, cutOff]).toEqual(["1 1 1 1 1 1 1 1", "0 0 0 0 0 1 1 1"]);
  },
);

function certificate(days) {
  const args = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout /dev/null -subj /CN=test -days ${days}`;
  return execFileSync("openssl", args.split(" "), { encoding: "utf8", stdio: "pipe" });
}
const verifies = (file) => `like \`openssl verify -CAfile ${file} ${file} 2>&1\`, qr/OK/;`;

story("a certificate that expires soon is named if a test needs it to be valid", async (world) => {
  const run = await world.job(
    tally({
      "t/soon.pem": certificate(90),
      "t/late.pem": certificate(9000),
      "t/verifies.t": dotT(verifies("t/soon.pem")),
      "t/skips.t": dotT("plan skip_all => 'no sockets' if $ENV{NO_NETWORK_TESTING};", verifies("t/soon.pem")),
      "t/late.t": dotT(verifies("t/late.pem")),
      "t/reads.t": dotT("ok -s 't/soon.pem';"),
    }),
  );
  expect(run.found).toEqual(["warning certificate-expires t/verifies.t:2", "warning certificate-expires t/skips.t:3"]);
  expect(run.said("certificate-expires")).toMatch(
    /the certificate in t\/soon.pem has expired, which it does on \d{4}-\d\d-\d\d/,
  );
  expect((await runShown(run.report.findings[0], world)).log).toContain("certificate has expired");
});

const AFTER_FREE = "volatile int *p = malloc(256); p[20] = 2 * n; free((int *)p);\n    RETVAL = p[20];";
const OVERRUN = "volatile char *p = malloc(n);\n    p[n] = 0; RETVAL = 2 * n; free((char *)p);";
const underModuleBuild = (body) => ({
  "Makefile.PL": undefined,
  "Tally.xs": undefined,
  "Build.PL": buildScript(),
  "lib/Text/Tally.xs": xs("Text::Tally", { body }),
});

for (const [kind, file, dist] of [
  ["heap-use-after-free", "Tally.xs", tallyXs({ body: AFTER_FREE })],
  ["heap-buffer-overflow", "lib/Text/Tally.xs", tallyXs({}, underModuleBuild(OVERRUN))],
]) {
  story(`a ${kind} is on its line of ${file}`, async (world) => {
    const run = await world.job(dist);
    const found = run.report.findings.filter(({ code }) => code === "xs-memory-error");
    expect([run.code, found]).toMatchObject([
      0,
      [{ level: "warning", file, line: 12, message: expect.stringContaining(kind) }],
    ]);
    expect((await runShown(found[0], world)).log).toContain("Result: FAIL");
  });
}

story("sound XS is not built a third time", async ({ job }) => {
  const run = await job(tallyXs());
  expect([run.found, run.log.includes("AddressSanitizer")]).toEqual([[], false]);
  expect(run.report.portability.tried).toContain("heap checks");
});

test("with prerequisites in our prefix, each kind of command works as printed", async () => {
  const world = await openWorld([cpanRelease("Kit::Leaf", "1.0")]);
  const using = (...lines) => dotT("use Text::Tally;", lines.join(" "));
  const run = await world.job(
    tallyNeeding(["Kit::Leaf"], {
      "t/zone.t": using("is((localtime 0)[5], 70);"),
      "t/path.t": using("is system('perl', '-e1'), 0;"),
      "t/folder.t": using(TEMP, "like $dir, qr/^$dir$/;"),
      ...(process.getuid() === 0 && { "t/root.t": using("is $>, 0;") }),
    }),
  );
  const shown = [];
  for (const found of run.report.findings)
    shown.push([commandIn(found), (await runShown(found, world, { PERL5LIB: "" })).log]);
  world.close();
  expect(shown).toEqual(
    run.report.findings.map(({ file }) => [
      expect.stringMatching(/^dist-build exec -- /),
      expect.stringContaining(`${file} line 3`),
    ]),
  );
  expect(shown.length).toBe(process.getuid() === 0 ? 4 : 3);
  expect(fs.readFileSync("docs/portability.md", "utf8")).toContain(shown.find(([command]) => /TZ=/.test(command))[0]);
});
