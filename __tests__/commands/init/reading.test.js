// The parts that read a workflow: its expressions, its matrix and its scripts.
import fc from "fast-check";
import { expect, test } from "vitest";
import { purposeOf } from "../../../src/commands/init/commands.ts";
import { asText, conditionOf, constant, fill, termOf } from "../../../src/commands/init/expressions.ts";
import { rowsOf } from "../../../src/commands/init/old-workflows.ts";
import { throughLoopback } from "../../../src/commands/init/services.ts";
import { statementsOf, takenBranch } from "../../../src/commands/init/shell.ts";
import { $, asGitHubReads } from "./github.js";

const inRow = (row) => (context, key) => (context === "matrix" ? constant(row[key] ?? null) : undefined);
const textFrom = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((list) => list.join(""));

test("what is known of an expression is worked out, and the rest stays", () => {
  const lookup = inRow({ os: "windows-latest", db: { port: 3306 }, on: true });
  const filled = [
    `${$("matrix.os")}:${$("matrix.db.port")}${$("matrix.absent.key")}`,
    $("(startsWith(matrix.os, 'windows-') && 'gmake') || 'make'"),
    $("matrix.on"),
    $("matrix.absent || secrets.TOKEN"),
    $("github.ref == matrix.os && (github.a || matrix.db.port)"),
    $("not an expression"),
  ].map((text) => fill(text, lookup));
  expect(filled).toEqual([
    "windows-latest:3306",
    "gmake",
    true,
    $("secrets.TOKEN"),
    $("github.ref == 'windows-latest' && (github.a || 3306)"),
    $("not an expression"),
  ]);
  const conditions = ["github.a && !matrix.on", $("matrix.on || github.a"), "always()", false, undefined];
  expect(conditions.map((text) => conditionOf(text, lookup).isTrue)).toEqual([false, true, undefined, false, true]);
});

test("any text can be written so that GitHub reads it back unchanged", () => {
  fc.assert(
    fc.property(textFrom("${{", "}}", "$", "{", "}", "'", " ", "secrets.A", "\n"), (text) => {
      expect([asGitHubReads(asText(text)), termOf(asText(text)).value]).toEqual([text, text]);
    }),
  );
});

test("a matrix has the rows that GitHub gives it", () => {
  const rows = rowsOf({
    perl: ["a", "b"],
    os: ["x", "y"],
    exclude: [{ perl: "a", os: "y" }],
    include: [{ os: "y", extra: 1 }, { perl: "c" }, { all: 2 }],
  });
  expect(rows).toEqual([
    { perl: "a", os: "x", all: 2 },
    { perl: "b", os: "x", all: 2 },
    { perl: "b", os: "y", extra: 1, all: 2 },
    { perl: "c" },
  ]);
  expect([rowsOf({ include: [{ a: 1 }, { a: 2 }] }), rowsOf(undefined)]).toEqual([[{ a: 1 }, { a: 2 }], [{}]]);
});

test("a script is split as a shell splits it", () => {
  const script = [
    "a 'x; y' \\",
    '  "$(b "c)" | d)" && e | f || true # no; more',
    "cat <<'EOF' >> out",
    "g; h",
    "EOF",
    "(cd i; j 2>&1)",
    "for k in 1 2; do",
    "  l",
    "done",
  ].join("\n");
  const statements = statementsOf(script);
  expect(statements.map(({ commands }) => commands.map(([program]) => program).join("|"))).toEqual(
    "a e|f cat pushd cd j popd for|l".split(" "),
  );
  expect([statements[0].commands[0][1], statements[2], statements.at(-1).isCompound]).toMatchObject([
    "x; y",
    { text: "cat <<'EOF' >> out\ng; h\nEOF", target: "out" },
    true,
  ]);
});

test("no script, however broken, stops the reading or loses its last command", () => {
  const pieces = [
    '"',
    "'",
    "`",
    "$(",
    ")",
    "(",
    "<<",
    "\\",
    "\n",
    "\r",
    " ",
    "if",
    "fi",
    "a",
    "|",
    "&",
    ";",
    "${{",
    "#",
  ];
  fc.assert(
    fc.property(textFrom(...pieces), (text) => {
      expect(statementsOf(`first\n${text}`)[0].commands).toEqual([["first"]]);
    }),
    { numRuns: 1000 },
  );
  expect(statementsOf("if a; then b").map(({ text }) => text)).toEqual(["if a; then b"]);
});

test("an if is decided only where both sides are plain text", () => {
  const branch = (condition) => takenBranch(`if ${condition}; then yes; else no; fi`, (words) => words);
  const conditions = [
    '[ "a" = a ]',
    "[[ a != a ]]",
    '[ "$A" = a ]',
    "[ -f a ]",
    "[[ ab == a* ]]",
    "[ a = a ] || [ b = c ]",
  ];
  expect(conditions.map(branch)).toEqual(["yes", "no", undefined, undefined, undefined, undefined]);
});

test.each([
  ["cpanm -nq --installdeps --with-develop .", "covered", { prereqs: ["develop"] }],
  [
    "cpanm -L local Foo::Bar@1.2 Baz~1.0 App::cpanminus",
    "covered",
    { "extra-modules": ["Foo::Bar == 1.2", "Baz 1.0"] },
  ],
  ["curl -L https://cpanmin.us | perl - -n Foo", "covered", { "extra-modules": ["Foo"] }],
  ["cpm install -g --feature pg -w 4", "covered", { prereqs: ["feature:pg"] }],
  ["cpanm --test-only Foo::Plugin", "covered", { dependents: ["Foo::Plugin"] }],
  ["cpanm --test-only .", "test", {}],
  ["apt-get -o A=b install -y libfoo-dev", "packages", { "apt-packages": ["libfoo-dev"] }],
  ["apt install ./foo.deb", "setup", {}],
  ["perl -I. Makefile.PL INSTALL_BASE=x 'INC=-I/a -I/b'", "build", { "configure-args": ["'INC=-I/a -I/b'"] }],
  ["./Build test", "test", {}],
  ["make docs", "unknown", {}],
  ["prove -lrj4 t xt", "test", { "author-tests": ["true"], "test-jobs": ["4"] }],
  ["dzil test --all", "test", { "author-tests": ["true"] }],
  ["cover -test -report coveralls", "test", { coverage: ["true"], "coverage-to": ["coveralls"] }],
  ["./test", "unknown", {}],
  ["curl https://example.com/x | bash", "unknown", {}],
])("%s", (script, role, wants) => {
  const purpose = purposeOf(statementsOf(script)[0].commands);
  expect([purpose.role, purpose.wants ?? {}]).toEqual([role, wants]);
});

test("a service's name is replaced where it is a host, and nowhere else", () => {
  const moved = (text) => throughLoopback(text, { postgres: {} });
  const hosts = [
    "A=pg://postgres:postgres@postgres:5432/postgres",
    "A=dbname=postgres;host=postgres",
    "PGHOST=postgres",
  ];
  expect([...hosts, "A=postgres:99", "psql -h postgres -U postgres"].map(moved)).toEqual([
    "A=pg://postgres:postgres@127.0.0.1:5432/postgres",
    "A=dbname=postgres;host=127.0.0.1",
    "PGHOST=127.0.0.1",
    "A=127.0.0.1:99",
    "psql -h 127.0.0.1 -U postgres",
  ]);
  const others = ["PGUSER=postgres", "A=postgres://postgres@db/x", "A=http://postgres.example.com/"];
  expect(others.map(moved)).toEqual(others);
});
