// One file, so that the TypeScript parser is loaded once.
import "./suites/constructs.js";
import "./suites/files.js";
import "./suites/intervals.js";
import "./suites/random.js";
import "./suites/refusals.js";
import "./suites/runtime.js";
import "./suites/structure.js";
