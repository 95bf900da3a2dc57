/** Ends a test run with one plain line of counts. A file that does not load counts as a failure. */
export default class TallyReporter {
  onTestRunEnd(modules, errors) {
    const states = modules.flatMap((module) => [...module.children.allTests()].map((test) => test.result().state));
    const tally = (state) => states.filter((found) => found === state).length;
    const broken = errors.length + modules.filter((module) => module.errors().length > 0).length;
    console.log(`${tally("passed")} passed, ${tally("failed") + broken} failed, ${tally("skipped")} skipped`);
  }
}
