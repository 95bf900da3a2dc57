import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { maskFilesIn, redactor, secretsIn } from "../../src/options/secrets.ts";
import { folderWith } from "../support/releasing.js";

const TOKEN = "t0kenOfTheMirror";

test.each([
  [`https://${TOKEN}@host/cpan`, TOKEN],
  [`https://${TOKEN}:@host`, TOKEN],
  [`https://${TOKEN}:x-oauth-basic@host`, TOKEN],
  [`https://${TOKEN}@host`, btoa(`${TOKEN}:`)],
  ["https://t0ken%2FOfTheMirror@host", "t0ken/OfTheMirror"],
  ["https://kit:p%40ss%zz@host", "p@ss%zz"],
  ["https://kit:p@ssword@host", "p@ssword"],
  ["https://kit:password@host", btoa("kit:password")],
])("%s has the secret %s", (url, secret) => {
  for (const input of ["mirror", "installer-url", "history-url", "pause-url"])
    expect(redactor(secretsIn({ [input]: url }))(`it is ${secret}.`)).toBe("it is ***.");
});

test("a short user name is masked in its URL, and not where it is a word", () => {
  const redact = redactor(secretsIn({ mirror: "https://kit@host/cpan" }));
  expect(redact("/home/kit asks https://kit@host/cpan")).toBe("/home/kit asks https:/***host/cpan");
});

test.each(["https://host:8443/a@b", "file:///srv/a@b", "https://@host", "/srv/cpan"])("%s has no secret", (mirror) =>
  expect(secretsIn({ mirror })).toEqual([]),
);

test("log files lose their secrets, wherever a read ends, and keep every other byte", () => {
  const logWith = (word) => Buffer.concat([Buffer.of(0xff), Buffer.from(`é ${word} and\n`.repeat(150_000))]);
  const folder = folderWith({ "01.log": logWith(TOKEN), "more/02.log": TOKEN, "03.log": "" });
  maskFilesIn(folder, [TOKEN]);
  const stars = "*".repeat(TOKEN.length);
  expect(fs.readFileSync(path.join(folder, "01.log")).equals(logWith(stars))).toBe(true);
  expect(fs.readFileSync(path.join(folder, "more/02.log"), "utf8")).toBe(stars);
});
