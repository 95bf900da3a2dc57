// Sample distributions, as maps from path to text. Line 1 of each template is its preamble, so code starts on line 2.
import fs from "node:fs";
import path from "node:path";

export const text = (...rows) => rows.map((row) => `${row}\n`).join("");

export const pm = (name, version, ...code) =>
  text(`package ${name} ${version}; use strict; use warnings; our $VERSION;`, ...code, "1;");

export const dotT = (...code) => text("use strict; use warnings; use Test::More;", ...code, "done_testing;");

const pathOf = (name) => `lib/${name.replaceAll("::", "/")}.pm`;

/** Each of `fields` has its own line, from line 2. */
export const makefileFor = (name, ...fields) =>
  text(
    `use ExtUtils::MakeMaker; WriteMakefile(NAME => '${name}', VERSION_FROM => '${pathOf(name)}',`,
    ...fields.map((field) => `${field},`),
    "LICENSE => 'mit');",
  );

export const makefile = (...fields) => makefileFor("Text::Tally", ...fields);

export const buildScript = (...fields) =>
  text(
    "use Module::Build; Module::Build->new(module_name => 'Text::Tally',",
    ...fields.map((field) => `${field},`),
    "license => 'mit', dist_abstract => 'count words', dist_author => 'The authors')->create_build_script;",
  );

export const meta = (name, version, prereqs = {}) =>
  JSON.stringify(
    {
      "meta-spec": { version: 2 },
      name,
      version,
      abstract: "a sample",
      author: ["The authors"],
      license: ["mit"],
      dynamic_config: 0,
      generated_by: "tests",
      release_status: "stable",
      prereqs,
    },
    null,
    1,
  );

export const LIB = "lib/Text/Tally.pm";
export const WORDS = "sub words { scalar(my @words = split ' ', $_[0]) }";
export const tallyPm = (...code) => pm("Text::Tally", "0.31", ...code, WORDS);

export const listing = (files) => text(...new Set([...Object.keys(files), "MANIFEST"].sort()));

/** Text-Tally 0.31. A change of undefined removes a file; MANIFEST lists them all unless it is among the changes. */
export function tally(changes = {}) {
  const all = {
    "Makefile.PL": makefile(),
    Changes: text("0.31 2026-02-02", "    - Count words.", "", "0.30 2026-01-05", "    - Begin."),
    [LIB]: tallyPm(),
    "t/words.t": dotT("use Text::Tally;", "is Text::Tally::words('a b'), 2, 'two words';"),
    ...changes,
  };
  const files = Object.fromEntries(Object.entries(all).filter(([, content]) => content !== undefined));
  return Object.hasOwn(changes, "MANIFEST") ? files : { ...files, MANIFEST: listing(files) };
}

/** Text-Tally that declares, from line 3 of Makefile.PL, and loads each of "Module" or "Module RANGE". */
export function tallyNeeding(wanted, changes = {}) {
  const pairs = wanted.map((item) => /^(\S+) ?(.*)/.exec(item).slice(1));
  const declarations = pairs.map(([name, range]) => `\n'${name}' => '${range || 0}',`).join("");
  return tally({
    "Makefile.PL": makefile(`PREREQ_PM => {${declarations} }`),
    [LIB]: tallyPm(...pairs.map(([name]) => `use ${name};`)),
    ...changes,
  });
}

export const BOOT = "require XSLoader; XSLoader::load(__PACKAGE__, $VERSION);";

/** `top` is on line 4, the XSUB's name on line 9, and `body` on line 11. */
export const xs = (name, { top = "", body = "RETVAL = 2 * n;", type = "int" } = {}) =>
  text(
    '#include "EXTERN.h"',
    '#include "perl.h"',
    '#include "XSUB.h"',
    top,
    `MODULE = ${name} PACKAGE = ${name}`,
    "PROTOTYPES: DISABLE",
    "",
    "int",
    `twice(${type} n)`,
    "  CODE:",
    `    ${body}`,
    "  OUTPUT:",
    "    RETVAL",
  );

export const tallyXs = (parts, changes = {}) =>
  tally({
    "Tally.xs": xs("Text::Tally", parts),
    [LIB]: tallyPm(BOOT),
    "t/xs.t": dotT("use Text::Tally;", "is Text::Tally::twice(4), 8;"),
    ...changes,
  });

export const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([file, content]) => [`${folder}/${file}`, content]));

/** A value of `{ symlink }` is a symlink, and text that starts with #! is executable. */
export function plant(dir, files) {
  fs.mkdirSync(dir, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(dir, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (content.symlink) fs.symlinkSync(content.symlink, file);
    else fs.writeFileSync(file, content, { mode: content.indexOf("#!") === 0 ? 0o755 : 0o644 });
  }
}
