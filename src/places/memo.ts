import type { InputFile } from "./paths.js";
import { whileUnchanged } from "./versions.js";

const capacity = 1000;

/** An LRU cache of facts about files. An entry holds for one version of a file and one `question`, compared as JSON. */
export function fileMemo<T>(): (file: InputFile, question: unknown, find: () => Promise<T>) => Promise<T> {
  const answers = new Map<string, T>();
  return async (file, question, find) => {
    const key = `${file.version}\0${file.name}\0${JSON.stringify(question)}`;
    const answer = answers.get(key) ?? (await whileUnchanged([file], find));
    answers.delete(key);
    answers.set(key, answer);
    const [oldest = key] = answers.keys();
    if (answers.size > capacity) answers.delete(oldest);
    return answer;
  };
}
