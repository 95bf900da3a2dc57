// The list of checks on the shipped files.

import type { Finding } from "../findings/finding.ts";
import type { Check, Shipment } from "./check.ts";
import { undeclaredLoads } from "./undeclared-loads.ts";
import { unshippedFiles } from "./unshipped-files.ts";

const CHECKS: Check[] = [unshippedFiles, undeclaredLoads];

export const runChecks = async (shipment: Shipment): Promise<Finding[]> =>
  (await Promise.all(CHECKS.map((check) => check(shipment)))).flat();
