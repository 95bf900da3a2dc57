import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { vendoredPins } from "../../src/prereqs/vendor-cache.ts";
import { STOCK, writeMirror } from "../support/cpan.js";
import { dotT, text } from "../support/perl.js";
import { story } from "../support/test.js";

const pin = (module, version) => {
  const stem = `${module.replace("::", "-")}-${version}`;
  return [`  ${stem}`, `    pathname: K/KI/KIT/${stem}.tar.gz`, "    provides:", `      ${module} ${version}`];
};
const APP = {
  cpanfile: text("requires 'Kit::Frame';", "on configure => sub { requires 'Kit::Paint' };"),
  "cpanfile.snapshot": text(
    "DISTRIBUTIONS",
    ...pin("Kit::Base", "1.1"),
    ...pin("Kit::Frame", "2.0"),
    ...pin("Kit::Paint", "1.9"),
  ),
  "t/load.t": dotT("use Kit::Frame;", "is(Kit::Base->VERSION, 1.1);"),
};

story("a complete vendor/cache is the mirror, unless one is named", async ({ checkout, step, workspace, cpan }) => {
  const vendor = path.join(workspace, "vendor/cache");
  function vendored() {
    checkout(APP);
    writeMirror(vendor, STOCK);
    fs.rmSync(path.join(vendor, "modules"), { recursive: true });
  }
  vendored();
  // Any request for another host would come to this proxy.
  const run = await step({ mirror: "", cache: false }, { env: { http_proxy: cpan.url, https_proxy: cpan.url } });
  expect([run.code, run.found, cpan.seen], run.log).toEqual([0, [], []]);
  expect(run.log).not.toMatch(/Fetching cpm|from CPAN/);
  vendored();
  expect((await step({ cache: false })).fetched).toContain("Kit-Frame-2.0");

  expect(vendoredPins(workspace).size).toBe(3);
  fs.rmSync(path.join(vendor, "authors/id/K/KI/KIT/Kit-Base-1.1.tar.gz"));
  expect(vendoredPins(workspace)).toBeUndefined();
});
