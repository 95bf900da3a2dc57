// The finding codes for what a change did.

import { defineCodes } from "./entry.ts";

export const CHANGE_CODES = defineCodes({});
