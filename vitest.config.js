import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["__tests__/**/*.test.js"],
    chaiConfig: { truncateThreshold: 2000 },
    testTimeout: 180_000,
    // The work is in child processes, so each core can take a file.
    maxWorkers: "100%",
    reporters: ["dot", "./scripts/tally-reporter.mjs"],
  },
});
