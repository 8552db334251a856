// One test file for all the suites, so that they share the start-up of the parser and the modules that they generate.
import "./mutants.suite.js";
import "./rejection.suite.js";
import "./tolerance.suite.js";
import "./wasm.suite.js";
import "./report.suite.js";
import "./prover.suite.js";
import "./conversions.suite.js";
import "./completeness.suite.js";
import "./format-1.suite.js";
import "./format-2.suite.js";
