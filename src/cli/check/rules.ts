/** The parts of a finding, each quoted as its report's format needs. */
interface MessageParts {
  readonly path: string;
  readonly old: string;
  readonly now: string;
  /** The source's name, or "the input" of an operator. */
  readonly input: string;
}

interface Rule {
  readonly breaking: boolean;
  readonly message: (parts: MessageParts) => string;
}

const breaking = (message: Rule["message"]): Rule => ({ breaking: true, message });
const compatible = (message: Rule["message"]): Rule => ({ breaking: false, message });

/** The names are public: one is never renamed, or given another meaning. */
export const rules = {
  "export-removed": breaking(({ old }) => `the ${old} is no longer exported`),
  "export-kind-changed": breaking(({ old, now }) => `the export changed from ${old} to ${now}`),
  "model-changed": breaking(({ old, now }) => `the model changed from ${old} to ${now}`),
  "graph-id-changed": breaking(({ old, now }) => `the ids changed from ${old} to ${now}`),
  "attribute-removed": breaking(({ path, old }) => `${path} (${old}) was removed`),
  "type-changed": breaking(({ path, old, now }) => `${path} changed from ${old} to ${now}`),
  "output-nullable": breaking(({ path, old, now }) => `${path} may now be null: it was ${old}, and is ${now}`),
  "other-columns-dropped": breaking(({ path }) => `the caller's other columns are no longer kept at ${path}`),
  "source-added": breaking(({ input, now }) => `it now reads ${input} (${now})`),
  "input-added": breaking(({ input, path, now }) => `${input} must now have ${path} (${now})`),
  "input-type-changed": breaking(({ input, path, old, now }) => `${path} of ${input} changed from ${old} to ${now}`),
  "input-non-null": breaking(({ input, path, now }) => `${path} of ${input} must now be ${now}, never null`),
  "input-model-changed": breaking(({ old, now }) => `it now takes the model ${now}, not ${old}`),
  "data-unreadable": breaking(({ input, now }) => `${input} cannot be read: ${now}`),
  "data-column-missing": breaking(({ input, path }) => `${input} has no column ${path}`),
  "data-misfit": breaking(({ input, path, old }) => `${path} of ${input} does not fit ${old}`),

  "export-added": compatible(({ now }) => `a new ${now}`),
  "attribute-added": compatible(({ path, now }) => `${path} (${now}) was added`),
  "output-non-null": compatible(({ path, old, now }) => `${path} is never null now: it was ${old}, and is ${now}`),
  "order-changed": compatible(({ old, now }) => `the order changed from ${old} to ${now}`),
  "other-columns-kept": compatible(({ path }) => `the caller's other columns are now kept at ${path}`),
  "source-removed": compatible(({ input, old }) => `it no longer reads ${input} (${old})`),
  "source-moved": compatible(({ old, now }) => `the source ${old} is now ${now}`),
  "input-removed": compatible(({ input, path, old }) => `${input} need no longer have ${path} (${old})`),
  "input-nullable": compatible(({ input, path, now }) => `${path} of ${input} may now be null (${now})`),
  "input-model-relaxed": compatible(({ old }) => `it now takes any model, not only ${old}`),
} as const satisfies Record<string, Rule>;

export type RuleName = keyof typeof rules;

/** One difference within one export. */
export interface Change {
  readonly rule: RuleName;
  readonly source?: string | undefined;
  readonly path?: string | undefined;
  readonly old?: string | undefined;
  readonly now?: string | undefined;
}
