// The finding codes for what the shipped files tell about other people's machines.

import { defineCodes } from "./entry.ts";

export const OTHER_MACHINE_CODES = defineCodes({});
