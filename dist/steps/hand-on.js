require("../main.js").steps().then(({ runStep }) => runStep("hand-on"));
