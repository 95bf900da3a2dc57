import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
var e=/^(true|false)$/i,t={"working-directory":{fallback:".",value:"DIR",about:"The distribution's root."},tarball:{value:"FILE",about:"A release tarball (a path, or a glob with one match) to work on \
in place of the checkout."},perl:{fallback:"perl",value:"PERL",about:"A command, a path, or a semver range (`5.36`, `>=5.30`) matched against the Perls on PATH, in the tool cache, perlbrew and plenv."},
builder:{fallback:"auto",value:"NAME",about:"`makemaker`, `module-build`, `dzil`, `minilla` or `prove`. Auto takes the first of Build.PL, Makefile.PL, dist.ini, minil.toml, then cpanfile or t/."},"con\
figure-args":{value:"WORDS",about:"Words for Makefile.PL or Build.PL, quoted as in a shell. No shell runs."},"install-base":{shownDefault:"a folder outside the checkout",value:"DIR",about:"The prefix \
that prerequisites go to, in INSTALL_BASE layout."},prereqs:{value:"LIST",about:"Groups beyond the required ones: `recommends`, `suggests`, `develop`, `feature:NAME`."},"extra-modules":{value:"LIST",about:"\
More modules to install, one a line: `Module` or `Module RANGE`."},"prereq-versions":{fallback:"newest",value:"WHICH",about:"`oldest` tests with the lowest release that each declared minimum allows."},
"history-url":{shownDefault:"https://cpanmetadb.plackperl.org",value:"URL",about:"The origin that lists a module's old releases. With `mirror` set, it is asked only if given."},contained:{fallback:"fa\
lse",toggle:e,about:"Install every non-core prerequisite into the prefix, even one that the machine has."},installer:{fallback:"auto",value:"NAME",about:"`cpm`, `cpanm`, or `none` to report what is mi\
ssing and install nothing."},"installer-version":{shownDefault:"the newest that this Perl runs",value:"RANGE",about:"A semver range over the pinned cpm releases."},"installer-url":{shownDefault:"cpm's\
 repository",value:"URL",about:"Another place to download a pinned cpm from. `{version}` stands for its tag."},mirror:{value:"URL",about:"A CPAN mirror (`https:`, `http:` or `file:`). When set, no oth\
er host is asked for modules or an installer, bar `installer-url`."},cache:{fallback:"true",toggle:/^(true|false|restore-only)$/i,about:"Keep the prefix between runs. Also takes `restore-only`."},"cac\
he-key":{value:"TEXT",about:"Text mixed into the cache key, to start afresh."},"require-commands":{value:"LIST",about:"Programs that must be on PATH before the build, one a line: `name` or `name RANGE\
` (semver)."},jobs:{fallback:"auto",value:"N",about:"Parallel make and installs."},test:{fallback:"true",toggle:e,about:"Run the tests."},tests:{shownDefault:"the builder's own",value:"LIST",about:"Fi\
les, folders or globs to run instead, one a line."},"test-jobs":{fallback:"auto",value:"N",about:"Test files to run at once. Auto is 1 unless testrules.yml, .proverc or HARNESS_OPTIONS declares parall\
el tests."},"author-tests":{fallback:"false",toggle:e,about:"Also run xt/, with AUTHOR_TESTING, RELEASE_TESTING and the develop prerequisites."},"second-look":{fallback:"true",toggle:e,about:"Run a fa\
iled test file again to find the cause. `false` never repeats a test for that."},coverage:{fallback:"false",toggle:/^(true|false|-?[\d.]+%?)$/i,about:"Measure with Devel::Cover. A number is the lowest\
 passing percentage of statements."},distcheck:{fallback:"true",toggle:/^(true|false|manifest)$/i,about:"Check, pack and test the tarball. `manifest` checks and packs, but does not test it."},portability:{
fallback:"true",toggle:e,about:"Test the tarball under the conditions of other people's machines. `false` tests it under this one's."},dependents:{value:"LIST",about:"Modules whose latest release is t\
ested against this distribution."},install:{fallback:"false",toggle:e,about:"Install the distribution itself into the prefix, for later steps."},timeout:{shownDefault:"300 for configure, else 3600",value:"\
SECONDS",about:"Seconds that any one stage may take."},"fail-on":{fallback:"error",value:"LEVEL",about:"`warning` fails the step on warnings too."},ignore:{value:"LIST",about:"Codes of findings to dro\
p. A failed stage cannot be ignored."},annotations:{fallback:"true",toggle:e,about:"`false` keeps findings to the log, the summary and the report."},"output-dir":{shownDefault:"a temporary folder",value:"\
DIR",about:"Where the tarball and the reports go."},release:{value:"LIST",about:"`github`, `pause`, or both. Acts only on a tag."},"dry-run":{fallback:"false",toggle:e,about:"Run every release check a\
nd publish nothing."},"github-token":{shownDefault:"the workflow's token",variable:"GITHUB_TOKEN",about:"For `release: github`. Needs `contents: write`."},"pause-token":{variable:"PAUSE_TOKEN",about:"\
A PAUSE API token, for `release: pause`."},"pause-user":{variable:"PAUSE_USER",about:"A PAUSE ID, with `pause-password`, in place of a token."},"pause-password":{variable:"PAUSE_PASSWORD",about:"The p\
assword of `pause-user`."},"pause-url":{fallback:"https://pause.perl.org",value:"URL",about:"PAUSE's origin."}},a=Object.entries(t);export{t as a,a as b};
