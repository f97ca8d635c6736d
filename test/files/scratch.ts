import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { DataError } from "pavise";
import { expect } from "vitest";

/** A new folder with these files in it. */
export function folder(files: Record<string, string | Uint8Array> = {}): string {
  const made = mkdtempSync(join(tmpdir(), "case-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(made, name)), { recursive: true });
    writeFileSync(join(made, name), content);
  }
  return made;
}

export const file = (name: string, content: string | Uint8Array) => join(folder({ [name]: content }), name);
export const csv = (content: string | Uint8Array) => file("data.csv", content);
export const json = (content: string | Uint8Array) => file("data.json", content);

/** A path at which nothing is yet. */
export const target = (name: string) => join(folder(), name);

/** The DataError of `action`, whose message has each of `words`. */
export async function dataError(action: Promise<unknown>, ...words: string[]): Promise<DataError> {
  const error = await action.then(
    (result) => ({ succeededWith: result }),
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(DataError);
  for (const word of words) expect(error.message).toContain(word);
  return error;
}
