import { CHECKED_IN } from "../support/modules.js";
import { testAllocation } from "./suites/allocation.js";

for (const name of CHECKED_IN) testAllocation(name);
