require("./main.js").action();
