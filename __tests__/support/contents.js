// What the tests of the checks share.
import { text } from "./perl.js";

/** Packs and checks, and runs no test. */
export const CONTENTS = { distcheck: "manifest", test: false };

/** A module that Perl 5.8 takes. Its code starts on line 2. */
export const oldPm = (name, ...code) => text(`package ${name}; use strict;`, ...code, "our $VERSION = '0.31';", "1;");
