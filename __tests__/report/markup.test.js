import fc from "fast-check";
import { test } from "vitest";
import { escapeMarkup } from "../../src/report/markup.ts";

fc.configureGlobal({ seed: 20_260_202, numRuns: 300 });

test("escaped text holds no markup and nothing that XML forbids", () => {
  const forbidden = /[<>"\p{Cc}\p{Cs}\ufffe\uffff]|&(?!(amp|lt|gt|quot|#10|#9);)/u;
  const anyUnits = fc
    .array(fc.oneof(fc.nat(127), fc.integer({ min: 0xd7f0, max: 0xffff })))
    .map((units) => String.fromCharCode(...units));
  fc.assert(fc.property(anyUnits, (value) => !forbidden.test(escapeMarkup(value))));
});
