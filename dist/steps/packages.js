require("../main.js").steps().then(({ runStep }) => runStep("packages"));
