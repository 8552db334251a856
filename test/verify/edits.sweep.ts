// The suites that verify many edited copies of a module.
import "./suites/mutants.js";
import "./suites/tolerance.js";
