/** Why Arrow data cannot be read. Whoever knows the file's name makes a `DataError` of it. */
export class Refusal extends Error {}

export const damage = (what: string): Refusal =>
  new Refusal(`damaged Arrow data (${what}): restore the file, or write it again`);

export const cutShort = (): Refusal => new Refusal("not an Arrow file or stream, or one that is cut short");
