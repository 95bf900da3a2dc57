// Advice for a missing declaration.

import type { CheckInput } from "./all-checks.ts";
import { DeclarationAdvice } from "./shared/how-to-declare.ts";

export const howToDeclare = (module: string, phase: "test", { checkout, builderName, dist }: CheckInput) =>
  new DeclarationAdvice(checkout.dir, builderName, dist.builder.script?.file).declare(module, phase);
