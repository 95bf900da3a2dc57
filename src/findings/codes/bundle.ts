// The finding codes for the bundle.

import { defineCodes } from "./entry.ts";

export const BUNDLE_CODES = defineCodes({});
