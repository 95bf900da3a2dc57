// The finding codes for the bundle.

import { defineCodes } from "./entry.ts";

export const BUNDLE_CODES = defineCodes({
  "bundle-missing-module": {
    level: "error",
    title: "The bundle lacks a module",
    meaning:
      "Code in the bundle loads a module that is neither in the bundle nor in Perl's core. It is a warning or a notice where that code may never run, as in an optional back end.",
    why: "The build machine or a test prerequisite may have the module, but the machine that gets the bundle does not.",
    example: "use JSON::XS;   # installed on the runner, and not in cpanfile",
    advice: "Declare the module as a runtime prerequisite.",
  },
  "bundle-broken": {
    level: "error",
    title: "A file does not compile in the bundle",
    meaning: "A module or a command fails `perl -c` when it has only the bundle and Perl's core to load from.",
    why: "It would fail in the same way on the machine that gets the bundle.",
    example: "use List::Util 1.99;   # the runner has a newer release than the core, and nothing requires it",
    hint: "Correct the file, or declare the version that it needs.",
  },
  "bundle-private-key": {
    level: "warning",
    title: "The bundle has a private key",
    meaning: "One of the project's files in the bundle contains a private key.",
    why: "Everyone who gets the bundle gets the key.",
    example: "-----BEGIN PRIVATE KEY-----   # in certs/server.key, which git tracks",
    hint: "Leave the file out with export-ignore or MANIFEST.SKIP. If the key is real, replace it.",
  },
  "bundle-secret": {
    level: "error",
    title: "The bundle would have a secret",
    meaning: "One of the project's files in the bundle contains a token, a password or a value of `secret-env`.",
    why: "Everyone who gets the bundle would get the secret.",
    example: 'print $config "token=$ENV{API_TOKEN}";   # in a build step, with API_TOKEN in secret-env',
    hint: "Read the secret when the program runs, and keep it out of the files.",
  },
  "bundle-left-out": {
    level: "warning",
    title: "The bundle lacks the application's files",
    meaning:
      "The project has a Makefile.PL or Build.PL, so its bundle has only what that installs. It also has files of a web application, which are not installed.",
    why: "An application that looks for them beside its code fails on its first page.",
    example: "views/index.tt   # tracked, and Makefile.PL does not install it",
    hint: "To bundle the tracked files in their own layout, set builder to prove and list the prerequisites in cpanfile.",
  },
  "bundle-link": {
    level: "warning",
    title: "A symlink is left out of the bundle",
    meaning: "A tracked symlink leads to a file that git does not track, or to nothing.",
    why: "A bundle has only tracked files, so the application will not find this one.",
    example: "config.yml -> /etc/shop/config.yml",
    hint: "Track the file that it leads to, or leave the link out with export-ignore.",
  },
});
