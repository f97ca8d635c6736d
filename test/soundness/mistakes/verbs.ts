import { found } from "../generate/dice.js";
import { arrayText, objectText, quote, schemaText, specText } from "../generate/print.js";
import type { Sheet, Step } from "../generate/sheet.js";
import { source } from "../generate/sources.js";
import type { Steps } from "../generate/steps.js";
import { numeric, ofKind, scalar } from "../generate/want.js";
import { json, relation } from "../reference/models.js";
import { alike, hasMap, integers, isOf, plain, scalars, struct, type Attribute } from "../reference/types.js";

type Wrong = string | Pick<Step, "call" | "statements">;

const path = (steps: Steps, test?: (attribute: Attribute) => boolean) => quote(steps.attribute(test).path);
const column = (steps: Steps, test?: (attribute: Attribute) => boolean) => found(steps.columns(test).at(0));
const isNested = ({ type }: Attribute) => !isOf(scalars, type);
const otherType = ({ type }: Attribute) => plain(type.kind === "string" ? "int32" : "string");
const withOther = (other: Sheet, call: string): Wrong => ({ call, statements: other.statements });

function only<T>(rule: boolean, value: T): T {
  return found(rule ? value : undefined);
}

function missingPath(steps: Steps): string {
  const name = quote(steps.dice.chance(0.5) ? "missing" : `${steps.attribute().path}.missing`);
  return steps.dice.pick([
    ...["select", "drop", "dropNulls", "orderBy", "explode", "flatten", "filter", "distinct", "ensure"].map(
      (verb) => `.${verb}(${name})`,
    ),
    `.select({ a: ${name} })`,
    `.select([${path(steps)}, ${name}])`,
    `.add("fresh", ${name})`,
    `.update(${name}, () => 1)`,
    `.rename(${name}, "fresh")`,
    `.update({ ${name}: 1 })`,
    `.rename({ ${name}: "fresh" })`,
    `.select((c) => across(c, [${name}], (x) => x))`,
    `.joinAsOf(${steps.input.text}, ${name})`,
    `.nest("fresh", [${name}])`,
    `.unpivot([${name}])`,
    `.groupBy(${name}).agg(() => ({ fresh: count() }))`,
    `.groupBy().pivot(${name}, ["a"], () => count())`,
    `.join(${steps.input.text}, ${name}, { how: "semi" })`,
    `.toGraph({ source: ${name}, dest: ${name} })`,
  ]);
}

/** The input's columns, but for one that is missing or has another type. */
function mismatched(steps: Steps): { other: Sheet; name: string } {
  const odd = column(steps);
  const rest = steps.input.fields.filter(({ name }) => name !== odd.name);
  const changed = steps.dice.chance(0.5) && rest.length > 0 ? [] : [{ name: odd.name, type: otherType(odd) }];
  return { other: source(steps.dice.fork(), [...rest, ...changed]), name: odd.name };
}

/** Needs that the input does not meet. */
function unmet(steps: Steps) {
  const { name, type, ...rest } = column(steps);
  const choices = [
    { name: "missing", type },
    { name, type: otherType({ name, type, ...rest }) },
    ...(type.nullable ? [{ name, type: { ...type, nullable: false } }] : []),
  ];
  return [steps.dice.pick(choices)];
}

const aggregate = (steps: Steps) => `${steps.terms().of(numeric).text}.sum()`;

/** Calls that are wrong on the input. */
export const wrongCalls: Readonly<Record<string, (steps: Steps) => Wrong>> = {
  "a missing path": missingPath,
  "another missing path": missingPath,
  "adding what is there": (steps) => `.add(${path(steps)}, 1)`,
  "adding several, of which one is there": (steps) =>
    `.add(${objectText([
      ["fresh", "1"],
      [column(steps).name, "1"],
    ])})`,
  "a selector that matches nothing": ({ dice }) =>
    `.${dice.pick(["select", "drop", "dropNulls", "distinct", "orderBy", "unpivot"])}(named("missing*"))`,
  "a sample without a size": () => ".sample({ seed: 1 })",
  "adding to no struct": (steps) =>
    `.add(${quote(`${steps.attribute(({ type }) => type.kind !== "struct").path}.fresh`)}, 1)`,
  "renaming to a taken name": (steps) =>
    `.rename(${steps
      .some(steps.columns(), 2, 2)
      .map(({ name }) => quote(name))
      .join(", ")})`,
  "a name twice": (steps) => {
    const { name } = column(steps);
    return `.select(${quote(name)}, ${objectText([[name, "1"]])})`;
  },
  "dropping everything": (steps) =>
    `.drop(${steps
      .columns()
      .map(({ name }) => quote(name))
      .join(", ")})`,
  "a column without a name": (steps) => `.select((c) => ${steps.terms().of(scalar).text})`,
  "a condition of the wrong type": (steps) =>
    `.filter((c) => ${steps.terms().of(ofKind("string", "float64", "date", "list", "struct")).text})`,
  "a plain boolean as a condition": () => ".remove(() => true)",
  "an aggregate in a row": (steps) =>
    steps.dice.pick([
      `.filter((c) => ${aggregate(steps)}.isNull())`,
      `.add("fresh", (c) => ${aggregate(steps)})`,
      `.orderBy((c) => ${aggregate(steps)}.desc())`,
    ]),
  "a row number without a window": () => ".select(() => ({ n: rowNumber() }))",
  "a bare column among aggregates": (steps) => `.agg((c) => ({ a: c[${quote(column(steps).name)}] }))`,
  "sorting by no scalar": (steps) => `.orderBy(${path(steps, isNested)})`,
  "a negative limit": () => ".limit(-1)",
  "telling maps apart": (steps) =>
    steps.dice.pick([
      `.groupBy(${path(steps, ({ type }) => hasMap(type))}).agg(() => ({}))`,
      ".distinct()",
      `.intersect(${steps.input.text})`,
    ]),
  "exploding no list": (steps) => `.explode(${path(steps, ({ type }) => !isOf(["list", "map"], type))})`,
  "flattening no struct": (steps) => `.flatten(${path(steps, ({ type }) => type.kind !== "struct")})`,
  "unpivoting unlike columns": (steps) => {
    const first = column(steps);
    const second = column(steps, ({ type }) => !alike(type, first.type));
    return `.unpivot(${arrayText([first, second].map(({ name }) => quote(name)))})`;
  },
  "pivoting on values of another type": (steps) =>
    `.groupBy().pivot(${path(steps, ({ type }) => isOf([...integers, "boolean"], type))}, ["a"], () => count())`,
  "an unknown option": (steps) => `.join(${steps.input.text}, [], { how: "cross", suffix: "_fresh", sufix: "" })`,
  "a name on both sides": (steps) => `.join(${steps.input.text}, [], { how: "cross" })`,
  "joining on unlike keys": (steps) => {
    const { other, name } = mismatched(steps);
    return withOther(other, `.join(${other.text}, ${quote(name)}, { how: "anti" })`);
  },
  "combining unlike schemas": (steps) => {
    const { other } = mismatched(steps);
    return withOther(other, `.${steps.dice.pick(["union", "intersect", "except"])}(${other.text})`);
  },
  "expecting what is not there": (steps) => `.expect(${schemaText(unmet(steps))})`,
  "an operator's unmet need": (steps) => `.pipe(operator(Raw, ${specText(struct(unmet(steps)))}, (given) => given))`,
  "an operator of another model": (steps) =>
    only(steps.input.model !== json, `.pipe(operator(Json, { fresh: "float64" }, (given) => given))`),
  "a model that does not hold it": ({ dice, input }) => {
    const model = dice.pick([relation, json]);
    return only(!model.allows(input.fields), `.as(${model.text})`);
  },
  "a list in a relation": ({ input }) =>
    only(relation.allows(input.fields), '.as(Relation).add("fresh", () => array(1))'),
  "bytes in a document": ({ input }) => only(json.allows(input.fields), '.as(Json).add("fresh", Uint8Array.of(1))'),
  "a graph without its id": ({ input }) => `.drop(${quote(`source.${found(input.model.ids).source}`)})`,
  "a column beside a graph": ({ input }) => only(input.model.ids !== undefined, '.add("fresh", 1)'),
  "a graph's verb on no graph": ({ dice, input }) =>
    only(!input.model.ids, `.${dice.pick(["nodes", "edges", "degrees", "reverse"])}()`),
  "a nullable id": (steps) => {
    const id = path(steps, ({ type }) => type.nullable);
    return `.toGraph({ source: ${id}, dest: ${id} })`;
  },
};
