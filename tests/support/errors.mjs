import assert from "node:assert/strict";
import { TemplateError } from "triptych-templates";

/** The `TemplateError` that some work must throw. */
export function errorOf(work) {
  try {
    work();
  } catch (error) {
    assert.ok(error instanceof TemplateError, error);
    return error;
  }
  return assert.fail("it did not throw");
}
