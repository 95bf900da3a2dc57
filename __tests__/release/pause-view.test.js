import { expect, test } from "vitest";
import { metaOf } from "../../src/project/meta.ts";
import { packagesSeenByPause } from "../../src/release/pause-view.ts";
import { folderWith } from "../support/releasing.js";

const seen = (files, meta = {}) =>
  packagesSeenByPause(folderWith(files), Object.keys(files), metaOf(meta, "META.json"));
const brief = (packages) => packages.map(({ name, version }) => `${name} ${version ?? "?"}`);

test.each([
  ["package A::B;\nour $VERSION = '1.20';", ["A::B 1.20"]],
  ["package A::B;\nour $VERSION = 1.20; # bare", ["A::B 1.2"]],
  ['package A::B;\nuse version; our $VERSION = version->declare("v1.2.3");', ["A::B v1.2.3"]],
  ["package A::B;\nBEGIN { $A::B::VERSION = q{3} }", ["A::B 3"]],
  ["package A::B 1.5 {\n}\npackage A::C 7;", ["A::B 1.5", "A::C 1.5"]],
  ["package A::C 7;\npackage A::B 1.5;", ["A::C 7", "A::B 1.5"]],
  ["package A::B;\ndie if $VERSION == 2;", ["A::B undef"]],
  ["package A::B;\nour $VERSION = sprintf '%d.%02d', 1, 2;", ["A::B ?"]],
  ["package A::B;\nour $VERSION = '1.2' . '3';", ["A::B ?"]],
  ["package A::B;\nour $VERSION = '1.02_01';", []],
  ["package\n  A::B;\npackage # hidden\n  A::C;", []],
  ["=head1 USE\n\npackage A::C;\n\n=cut\n{ package A::B; }\n__END__\npackage A::D;", ["A::B undef"]],
  ["# package A::C;\nmy $x; package A::D;\npackage main;\npackage DB;\npackage Local::E;\npackage _F;", []],
  ["class A::B 1.5;", []],
  ["use feature qw(say class);\nclass A::B 1.5 :isa(A);\nrole A::C;", ["A::B 1.5"]],
  ["use Object::Pad 0.8;\nclass A::B :isa(A) {\n}\nrole A::C;", ["A::B undef", "A::C undef"]],
])("%j holds %j", (code, expected) => expect(brief(seen({ "lib/A/B.pm": code }))).toEqual(expected));

test("a module that is too large to be source has its package and version", () => {
  const code = `package A::B;\r\nour $VERSION = '2';\r\n${"1;\n".padStart(1024).repeat(5 * 1024)}`;
  expect(brief(seen({ "lib/A/B.pm": code }))).toEqual(["A::B 2"]);
});

const FILES = {
  "lib/A/Also.pm": "package A::Also;\npackage A;",
  "lib/A.pm": "# The main one.\npackage A;\nour $VERSION = '2';",
  "lib/Ab.pm": "package Ab;",
  "Made.pm.PL": "print <DATA>;\n__DATA__\npackage Made;",
  "lib/Doc.pod": "package Doc;",
  "t/lib/T.pm": "package T;",
  "examples/E.pm": "package E;",
};

test.each([
  [{}, "A::Also A Ab Made"],
  [{ no_index: { namespace: ["A::"] } }, "A Ab Made"],
  [{ no_index: { package: "A" } }, "A::Also Ab Made"],
  [{ no_index: { package: ["A.*", "("] } }, "Made"],
  [{ private: { directory: ["lib/A/"], file: ["Made.pm.PL"] } }, "A Ab"],
  [{ no_index: { dir: ["lib"] } }, "A::Also A Ab Made"],
  [{ provides: {} }, ""],
  [{ provides: {}, generated_by: "Module::Build version 0.2501" }, "A::Also A Ab Made"],
  [{ provides: { T: { file: "t/lib/T.pm" }, A: { version: "2" } }, no_index: { package: ["T"] } }, "T"],
])("under %j PAUSE sees %j", (meta, names) => {
  expect(
    seen(FILES, meta)
      .map(({ name }) => name)
      .join(" "),
  ).toBe(names);
});

test("a package has its place and version from the file that is named after it, and provides overrules the version", () => {
  const place = { name: "A", file: "lib/A.pm", line: 2, versionLine: 3 };
  expect(seen(FILES)).toContainEqual({ ...place, version: "2" });
  expect(seen(FILES, { provides: { A: { file: "lib/A.pm", version: "5" } } })).toEqual([{ ...place, version: "5" }]);
});
