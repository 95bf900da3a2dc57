import fc from "fast-check";
import { expect, test } from "vitest";
import { directRequirements, groupByDistribution } from "../../../src/prereqs/oldest/candidates.ts";
import { firstAccepted } from "../../../src/prereqs/oldest/first-accepted.ts";
import { parseHistory } from "../../../src/prereqs/oldest/history.ts";
import { readRecord } from "../../../src/prereqs/oldest/record.ts";
import { distOf } from "../../../src/prereqs/releases.ts";
import { text } from "../../support/perl.js";

test("a history yields what can be installed, and nothing that is no path below authors/id", () => {
  const history = text(
    "Gear  1.0    K/KI/KIT/Gear-1.0.tar.gz",
    "Gear  1.0    K/KI/KIT/Gear-1.0.tar.gz",
    "Gear  undef  K/KI/KIT/Gear-0.9.tar.gz",
    "Gear  1.1    P/PU/PUMPKING/perl-5.20.0.tar.bz2",
    "Gear  1.2    K/KI/KIT/Gear-1.2-TRIAL2.tar.gz",
    "Gear  1.3    K/KI/KIT/../../../Gear-1.3.tar.gz",
    "Gear  1.4    --force",
    "Cog   1.5    K/KI/KIT/Cog-1.5.tar.gz",
    "Gear  v2.0.1 K/KI/KIT/old/Gear-v2.0.1.zip",
  );
  expect(parseHistory(history, "Gear").map(({ version }) => version)).toEqual(["1.0", "v2.0.1"]);
  expect(["\n", "<!doctype html>", '{"error":1}'].map((reply) => parseHistory(reply, "Gear"))).toEqual([
    "is empty",
    "is an HTML page",
    'starts with "{"error":1}"',
  ]);
});

test("a release's name gives its distribution", () => {
  const names = ["K/KI/KIT/Kit-Base-1.5.tar.gz", "CGI.pm-3.59", "Kit-v1.2.3-TRIAL2", "Kit-3D-1.0", "Kit-1.0-2"];
  expect(names.map(distOf)).toEqual(["Kit-Base", "CGI", "Kit", "Kit-3D", "Kit"]);
});

test("only direct prerequisites with a minimum are held back, within every range that is asked for", () => {
  const prereqs = [
    ["Gear", "1.0", "runtime"],
    ["Cog", "0", "test"],
    ["Belt", "< 3", "runtime"],
    ["Module::Build::Tiny", "0.034", "build"],
    ["perl", "5.010", "runtime"],
    ["Own", "1", "test"],
    ["Setup", "2", "configure"],
    ["Lint", "2", "develop"],
  ].map(([module, range, phase]) => ({ module, range, phase, relation: "requires" }));
  const extraModules = [
    { module: "Gear", range: "!= 1.1" },
    { module: "Extra", range: "1" },
  ];
  const options = { prereqs: [], authorTests: true, extraModules };
  const { bounded, unbounded } = directRequirements({ prereqs, features: [] }, options, (module) => module === "Own");
  expect(bounded.map(({ module, range }) => `${module} ${range}`)).toEqual(["Gear != 1.1, >= 1.0"]);
  expect(unbounded.map(({ module }) => module)).toEqual(["Belt", "Cog"]);
});

test("two modules of one distribution share the releases that suit both", () => {
  const rows = (module, ...versions) =>
    versions.map((version) => ({ module, version, release: `Gear-${version}.tar.gz` }));
  const requirements = ["Gear", "Gear::Box", "Lost"].map((module) => ({ module }));
  const histories = [rows("Gear", "1", "2", "3"), rows("Gear::Box", "2", "3"), []];
  const { groups, unmatched } = groupByDistribution(requirements, histories);
  expect(groups.map(({ candidates }) => candidates[0])).toEqual([
    { release: "Gear-2.tar.gz", versions: { Gear: "2", "Gear::Box": "2" } },
  ]);
  expect(unmatched).toEqual([{ module: "Lost" }]);
});

test("the first accepted release is found among unknown ones, in a few tries", async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(200), fc.nat(210), fc.uniqueArray(fc.nat(200)), async (length, first, unknown) => {
      const items = Array.from({ length }, (_, index) => index);
      let tries = 0;
      const found = await firstAccepted(items, async (item) => {
        if (unknown.includes(item)) return "unknown";
        tries++;
        return item >= first ? "accepted" : "rejected";
      });
      expect(found).toBe(items.find((item) => item >= first && !unknown.includes(item)));
      expect(tries).toBeLessThanOrEqual(19);
    }),
  );
});

test("a stored record that is not sound counts as none", () => {
  const sound = {
    asked: "",
    held: [{ release: "K/KI/KIT/Gear-1.tar.gz", versions: { Gear: "1" } }],
    kin: [],
    remarks: [],
  };
  expect(readRecord(sound)).toEqual(sound);
  const unsound = [undefined, {}, { ...sound, kin: ["../x"] }, { ...sound, remarks: [{ code: "no", message: "" }] }];
  expect(unsound.map(readRecord)).toEqual(unsound.map(() => undefined));
});
