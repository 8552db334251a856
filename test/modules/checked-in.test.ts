import { beforeAll, describe, test } from "vitest";
import { effortFor, FIXED_CHECKS } from "../support/checks/index.js";
import type { Subject } from "../support/subject.js";
import { checkedInSubject, FIXED_NAMES } from "./suites/checked-in.js";

describe.each(FIXED_NAMES)("generated/%s", (name) => {
  let subject: Subject;
  beforeAll(() => {
    subject = checkedInSubject(name);
  });
  test.each(Object.entries(FIXED_CHECKS))("%s", (_, check) => check(subject, effortFor(subject.m, 2)));
});
