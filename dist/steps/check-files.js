require("../main.js").steps().then(({ runStep }) => runStep("check-files"));
