import type { InputFile } from "./paths.js";
import { whileUnchanged } from "./versions.js";

const capacity = 1000;

/** Remembers what was found out about the files used last, for as long as they do not change. */
export function fileMemo<T>(): (file: InputFile, question: unknown, find: () => Promise<T>) => Promise<T> {
  const answers = new Map<string, T>();
  return async (file, question, find) => {
    const key = `${file.version}\0${file.name}\0${JSON.stringify(question)}`;
    const answer = answers.get(key) ?? (await whileUnchanged([file], find));
    answers.delete(key);
    answers.set(key, answer);
    for (const oldest of answers.keys()) {
      if (answers.size <= capacity) break;
      answers.delete(oldest);
    }
    return answer;
  };
}
