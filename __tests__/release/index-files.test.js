import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { IndexFiles } from "../../src/release/index-files.ts";
import { folderWith } from "../support/releasing.js";
import { serve } from "../support/serve.js";

const PERMISSIONS = "File: 06perms.txt\nDescription: folded\n    here\n\nA,ONE,f\nA,TWO,c\nA::B,ONE,m\nAb,SIX,f\n";
const OF_A = [
  [
    "a",
    [
      { user: "ONE", isOwner: true },
      { user: "TWO", isOwner: false },
    ],
  ],
];
const filesAt = (url, signal = new AbortController().signal) => new IndexFiles(url, signal);

async function mirror(answer) {
  const service = await serve(answer);
  onTestFinished(service.stop);
  return service;
}

test.each([
  ["compressed", () => [200, gzipSync(PERMISSIONS)]],
  ["compressed in transit", () => [200, gzipSync(PERMISSIONS), { "content-encoding": "gzip" }]],
  ["with CRLF", () => [200, gzipSync(PERMISSIONS.replaceAll("\n", "\r\n"))]],
  ["only as plain text", ({ url }) => (url.pathname.endsWith(".gz") ? [404] : [200, PERMISSIONS])],
  ["behind a redirect", ({ url }) => (url.search ? [200, gzipSync(PERMISSIONS)] : [302, "", { location: "?moved" }])],
])("permissions are read when they come %s", async (_how, answer) => {
  expect([...(await filesAt((await mirror(answer)).url).permissions(["a", "Free"]))]).toEqual(OF_A);
});

test("a mirror may be a folder, or need a login", async () => {
  const folder = folderWith({ "a b/modules/06perms.txt": PERMISSIONS });
  expect([...(await filesAt(pathToFileURL(`${folder}/a b`).href).permissions(["A"]))]).toEqual(OF_A);
  const { url } = await mirror(({ headers }) =>
    headers.authorization === `Basic ${btoa("me:p@ss")}` ? [200, PERMISSIONS] : [401],
  );
  expect([...(await filesAt(url.replace("//", "//me:p%40ss@")).permissions(["A"]))]).toEqual(OF_A);
});

test.each([
  [[404], /does not have it/],
  [[503], /answered with 503/],
  [[200, ""], /empty/],
  [[200, "<html>\n\n<p>A,ONE,f\n"], /not a list/],
  [[200, "x".repeat(200_000)], /not a list/],
  [[200, gzipSync(PERMISSIONS).subarray(0, -12)], /unexpected end/],
  [[200, PERMISSIONS.slice(0, -3)], /cut short/],
])("the answer %#, which is not the whole file, gives no rows", async (answer, reason) => {
  await expect(filesAt((await mirror(() => answer)).url).permissions(["A"])).rejects.toThrow(reason);
});

test("a mirror that never answers is left when the time is up", async () => {
  const { url } = await mirror(() => new Promise(() => {}));
  await expect(filesAt(url, AbortSignal.timeout(100)).versions(["A"])).rejects.toThrow(/abort/);
});

test("among 300,000 rows each that is asked for is found, wherever the pieces part", async () => {
  const names = Array.from({ length: 300_000 }, (_, index) => `Some::Package${index}`);
  const rows = names.map((name, index) => `${name.padEnd(30)} ${index}  K/KI/KIT/Some-${index}.tar.gz\n`);
  const bytes = gzipSync(`File: 02packages.details.txt\n\n${rows.join("")}`, { level: 1 });
  const asked = names.filter((_, index) => index % 7 === 0);
  const found = await filesAt((await mirror(() => [200, bytes])).url).versions(asked);
  expect([found.size, found.get("some::package299999")]).toEqual([
    asked.length,
    [{ module: "Some::Package299999", version: "299999", release: "K/KI/KIT/Some-299999.tar.gz" }],
  ]);
});
