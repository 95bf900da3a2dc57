import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { scanPerl } from "../../src/perl/source/loads.ts";
import { walk } from "../../src/system/files.ts";
import { ROOT } from "../support/step.js";

const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");
const below = (folder) => walk(path.join(ROOT, folder)).map((file) => `${folder}/${file}`);
const perl = (...args) => execFileSync("perl", args, { cwd: ROOT, encoding: "utf8" });
test.each(below("src/perl/helpers").filter((file) => !/\.[ch]$/.test(file)))(
  "%s needs only Perl 5.8.1 and its core",
  (file) => {
    expect(
      Number(
        perl("-MPerl::MinimumVersion", "-e", "print Perl::MinimumVersion->new(shift)->minimum_version->numify", file),
      ),
    ).toBeLessThanOrEqual(5.008001);
    // These run only where dist-build has installed them, or under the harness that they extend.
    const supplied = /^(DistBuild::|App::Prove$|Devel::Cover::|TAP::Parser::)/;
    const modules = scanPerl(read(file)).loads.flatMap(({ kind, name, optional }) =>
      kind === "module" && !optional && !supplied.test(name) ? name : [],
    );
    expect(modules).toContain("strict");
    expect(
      perl(
        "-MModule::CoreList",
        "-e",
        "print join ' ', grep !exists $Module::CoreList::version{5.008001}{$_}, @ARGV",
        ...modules,
      ),
    ).toBe("");
  },
);
