// For `npm run test:act`. These files are not named *.test.js, so that `npm test` leaves them out.
import path from "node:path";
import { defineConfig } from "vitest/config";
import base from "../../vitest.config.js";

export default defineConfig({
  root: path.join(import.meta.dirname, "../.."),
  test: { ...base.test, include: ["__tests__/act/*.act.js"], testTimeout: 600_000, maxWorkers: 1 },
});
