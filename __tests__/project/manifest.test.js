import fc from "fast-check";
import { test } from "vitest";
import { parseManifest, rowFor } from "../../src/project/manifest.ts";

fc.configureGlobal({ seed: 20_260_202, numRuns: 300 });

test("any name survives being written to MANIFEST and read back", () => {
  const name = fc.string({ unit: fc.constantFrom("a", " ", "'", "\\", "#", "é", "\t"), minLength: 1 });
  fc.assert(fc.property(name, (file) => parseManifest(rowFor(file).text)[0].file === file));
});
