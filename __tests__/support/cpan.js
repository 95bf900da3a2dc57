// A CPAN mirror on loopback, with releases made up for the tests.
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { create } from "tar";
import { BOOT, listing, makefileFor, meta, plant, pm, text, xs } from "./perl.js";
import { serve } from "./serve.js";

/** `needs` maps modules to ranges. A release that is not `indexed` is on the mirror, but only by its path. */
export function cpanRelease(
  module,
  version,
  { needs = {}, code = [], fields = [], files = {}, also = [], indexed = true } = {},
) {
  const name = module.replaceAll("::", "-");
  const loads = /^(Task|Bundle)::/.test(module) ? [] : Object.keys(needs).filter((need) => need !== "perl");
  const pairs = Object.entries(needs).map(([need, range]) => `'${need}' => '${range}'`);
  const modules = [module, ...also];
  const tree = {
    "Makefile.PL": makefileFor(module, `PREREQ_PM => { ${pairs.join(", ")} }`, ...fields),
    "META.json": meta(name, version, { runtime: { requires: needs } }),
    ...Object.fromEntries(
      modules.map((each) => [
        `lib/${each.replaceAll("::", "/")}.pm`,
        pm(each, version, ...loads.map((need) => `use ${need};`), ...code),
      ]),
    ),
    ...files,
  };
  return {
    modules: indexed ? modules : [],
    provides: modules,
    version,
    stem: `${name}-${version}`,
    tree: { ...tree, MANIFEST: listing(tree) },
  };
}

/** Releases of one module, of which the last is indexed. `settingsFor` gives those of each version. */
export const series = (module, versions, settingsFor = () => ({})) =>
  versions.map((version) =>
    cpanRelease(module, version, { indexed: version === versions.at(-1), ...settingsFor(version) }),
  );

export const STOCK = [
  cpanRelease("Kit::Base", "1.5", { also: ["Rivet"] }),
  cpanRelease("Kit::Base", "1.1", { indexed: false }),
  cpanRelease("Kit::Frame", "2.0", { needs: { "Kit::Base": "1.0" } }),
  cpanRelease("Kit::Paint", "1.9"),
  cpanRelease("Kit::Motor", "1.0", { code: [BOOT], files: { "Motor.xs": xs("Kit::Motor") } }),
  cpanRelease("Kit::Wrench", "1.0", {
    fields: ["EXE_FILES => ['script/wrench']"],
    files: { "script/wrench": text("#!perl", "use Kit::Wrench;", 'print "wrench 3.2.1\\n";') },
  }),
  cpanRelease("Kit::Rusty", "1.0", { files: { "Rusty.xs": xs("Kit::Rusty", { top: "#include <oilcan.h>" }) } }),
  cpanRelease("Kit::Cart", "1.0", { needs: { "Kit::Rusty": "0" } }),
  cpanRelease("Kit::Sled", "1.0", { needs: { "Kit::Nowhere": "0" } }),
  cpanRelease("Kit::Future", "1.0", { needs: { perl: "5.998" } }),
  cpanRelease("Task::Kit", "1.0", { needs: { "Kit::Paint": "0" } }),
  cpanRelease("Bundle::Kit", "1.0", { code: ["", "=head1 CONTENTS", "", "Kit::Base 1.2 - the base", "", "=cut", ""] }),
];

/** Beside the index, it has each module's history as CPAN MetaDB gives it, in the order of `releases`. */
export function writeMirror(dir, releases) {
  const shelf = path.join(dir, "authors/id/K/KI/KIT");
  for (const { stem, tree } of releases) {
    plant(path.join(shelf, stem), tree);
    create({ sync: true, gzip: true, portable: true, cwd: shelf, file: path.join(shelf, `${stem}.tar.gz`) }, [stem]);
  }
  const rows = releases.flatMap(({ modules, version, stem }) =>
    modules.map((module) => `${module} ${version} K/KI/KIT/${stem}.tar.gz`),
  );
  for (const module of new Set(releases.flatMap(({ provides = [] }) => provides))) {
    const own = releases.filter(({ provides = [] }) => provides.includes(module));
    const history = own.map(({ version, stem }) => `${module}  ${version}  K/KI/KIT/${stem}.tar.gz`);
    plant(dir, { [`v1.0/history/${module}`]: text(...history) });
  }
  rows.sort((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
  plant(dir, {
    "modules/02packages.details.txt.gz": gzipSync(
      text("File: 02packages.details.txt", `Line-Count: ${rows.length}`, "", ...rows),
    ),
  });
}

export async function startCpan(dir, releases = STOCK) {
  const cpan = await serve(({ url }) => {
    if (!fs.existsSync(dir)) writeMirror(dir, cpan.releases);
    const file = path.join(dir, url.pathname);
    return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? [200, fs.readFileSync(file)] : [404];
  });
  return Object.assign(cpan, { releases: [...releases] });
}
