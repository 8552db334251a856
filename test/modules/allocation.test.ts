import { testAllocation } from "./suites/allocation.js";

for (const name of ["bn254-fp", "bits256", "modp2048"]) testAllocation(name);
