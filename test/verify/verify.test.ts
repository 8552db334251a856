// One test file for the quick suites, so that they share the start-up of the parser and the modules that they generate.
import "./suites/rejection.js";
import "./suites/wasm.js";
import "./suites/report.js";
import "./suites/prover.js";
import "./suites/conversions.js";
import "./suites/completeness.js";
import "./suites/format-1.js";
import "./suites/format-2.js";
