import("./worker/main.mjs");
