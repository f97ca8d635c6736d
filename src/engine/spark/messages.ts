// The static types of the messages in protocol.ts.

export type SparkPlan = { readonly root: Relation } | { readonly command: Command };

export type Relation =
  | { readonly read: { readonly namedTable: Named } | { readonly dataSource: DataSource } }
  | { readonly project: { readonly input: Relation; readonly expressions: readonly Sql[] } }
  | { readonly common: { readonly planId: number }; readonly observe: Observe }
  | Sql
  | { readonly localRelation: { readonly data: Uint8Array } }
  | { readonly catalog: Partial<Record<"getTable" | "tableExists" | "dropTempView", Named>> };

interface Named {
  readonly name: string;
}

/** A query as a relation, or an expression. */
interface Sql {
  readonly sql: { readonly text: string };
}

interface Observe extends Named {
  readonly input: Relation;
  readonly metrics: readonly Sql[];
}

export interface DataSource {
  readonly format: string;
  readonly paths: readonly string[];
  readonly schema?: string;
  readonly options?: Readonly<Record<string, string>>;
}

export type Command = { readonly createView: Named & { readonly input: Relation } } | { readonly write: Write };

export interface Write {
  readonly input: Relation;
  readonly format?: string;
  readonly path?: string;
  readonly table?: Named & { readonly method: number };
  readonly mode: number;
}

export const saveMode = { append: 1, overwrite: 2, errorIfExists: 3 } as const;
export const saveAsTable = 1;
export const interruptByOperation = 3;

/** It has one key, which names the type, or none for a type that this client does not know. */
export interface SparkType {
  readonly decimal?: { readonly precision?: number; readonly scale?: number };
  readonly list?: { readonly item: SparkType };
  readonly map?: { readonly key: SparkType; readonly value: SparkType };
  readonly struct?: { readonly fields: readonly SparkField[] };
}

export interface SparkField {
  readonly name?: string;
  readonly type: SparkType;
  readonly nullable?: boolean;
}

export interface Stage {
  readonly tasks?: number;
  readonly completedTasks?: number;
  readonly done?: boolean;
}

export interface ExecuteResponse {
  readonly responseId?: string;
  readonly batch?: { readonly rows?: number; readonly data: Uint8Array; readonly firstRow?: number };
  readonly observed?: readonly { readonly name?: string; readonly values: readonly { readonly long?: number }[] }[];
  readonly progress?: { readonly stages: readonly Stage[] };
  readonly complete?: object;
}

export interface Responses {
  readonly ExecutePlan: ExecuteResponse;
  readonly ReattachExecute: ExecuteResponse;
  readonly AnalyzePlan: {
    readonly schema?: { readonly type: SparkType };
    readonly inputFiles?: { readonly files: readonly string[] };
    readonly version?: { readonly text: string };
  };
  readonly Config: {
    readonly pairs: readonly { readonly key: string; readonly value?: string }[];
    readonly serverSessionId?: string;
  };
  readonly Interrupt: { readonly interrupted: readonly string[] };
  readonly ReleaseExecute: object;
  readonly ReleaseSession: object;
  readonly FetchErrorDetails: { readonly errors: readonly { readonly message?: string }[] };
}

export const sqlRelation = (text: string): Sql => ({ sql: { text } });
export const fileRelation = (dataSource: DataSource): Relation => ({ read: { dataSource } });
export const tableRelation = (name: string): Relation => ({ read: { namedTable: { name } } });

export const project = (input: Relation, expressions: readonly string[]): Relation => ({
  project: { input, expressions: expressions.map(sqlRelation) },
});
