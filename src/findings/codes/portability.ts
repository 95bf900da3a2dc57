// The finding codes for tests that fail on other people's machines.

import { warning } from "./entry.ts";

// biome-ignore format: one row a code
export const PORTABILITY_CODES = {
  "depends-on-time-zone": warning("A test depends on the time zone", "Use gmtime, or set TZ in the test."),
};
