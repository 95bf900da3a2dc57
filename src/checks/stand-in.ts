// Tells a tarball that is not the one its author releases.

import path from "node:path";
import { isFile } from "../system/text.ts";
import type { Shipment } from "./check.ts";

/** A configure script beside dist.ini is there to build a clone. Dist::Zilla rewrites POD, versions and META. */
export const isStandIn = ({ dist, checkout }: Shipment): boolean =>
  !dist.generated && isFile(path.join(checkout.dir, "dist.ini"));
