/** Valid as TypeScript and as JavaScript, with all of the package's names in scope. */
export const setting = `
const homes = fromRows([], schema({ id: "int32", seller: "string", price: nullable("float64") })).as(Relation);
const sellers = fromRows([], schema({ seller: "string", id: "string", age: "int32" })).as(Relation);
const posts = fromRows([], schema({
  id: "int64",
  user: { name: "string", place: nullable({ city: "string" }) },
  tags: list("string"),
  votes: map("string", "int32"),
})).as(Json);
const pairs = fromRows([], schema({
  a: { n: "int32", s: "string" },
  b: { n: "int64", s: "string" },
  c: { n: "int32" },
  all: list({ n: nullable("int32") }),
}));
const routes = sellers.toGraph({ source: "seller", dest: "id" });
const Series = defineModel("Series", { holds: Relation, requires: { at: "timestamp" } });
const series = fromRows([], schema({ at: "timestamp", level: "float64" })).as(Series);
const doubled = operator(Relation, { price: "float64" }, (d) => d.add("id", (c) => c.price.times(2)));
`;

/** A step with «…» around what the compiler underlines, and the sentence that it and the run-time twin both give. */
export const refusals: [step: string, sentence: string][] = [
  // Models
  [`posts.select("tags").as(«Relation»)`, "Relation cannot hold 'tags' (a list): explode it, or use .as(Json)"],
  [`posts.select("user").as(«Relation»)`, "Relation cannot hold 'user' (a struct): flatten it, or use .as(Json)"],
  [`posts.select("votes").as(«Relation»)`, "Relation cannot hold 'votes' (a map): explode it, or use .as(Json)"],
  [`homes.add("all", «(c) => array(c.id)»)`, "Relation cannot hold 'all' (a list): explode it, or use .as(Json)"],
  [`posts.add("raw", «new Uint8Array()»)`, "Json cannot hold 'raw' (binary): cast it, drop it, or use .as(Raw)"],
  [`homes.select("id").drop(«"id"»)`, "Relation needs at least one column: keep or select one"],
  [`homes.join(«posts.select("tags")», [], { how: "cross" })`, "Relation cannot hold 'tags' (a list)"],
  [`homes.groupBy("id").agg((c) => «({ all: c.seller.toList() })»)`, "Relation cannot hold 'all' (a list)"],
  [`series.drop(«"at"»)`, "Series needs 'at' (timestamp), which is missing: add it, or rename a column to it"],
  [
    `series.update("at", (at) => «at.cast("date")»)`,
    "Series needs 'at' to be timestamp, but it is date: cast it first",
  ],
  [
    `series.update("at", (at) => «at.tryCast("timestamp")»)`,
    "Series needs 'at' to be non-null: use dropNulls or fillNull first",
  ],
  [`defineModel(«"Json"», {})`, "'Json' is a built-in model: choose another name"],

  // Columns by name
  [`homes.select("id", «"prize"»)`, "There is no column 'prize': check the name. Did you mean 'price'?"],
  [`posts.select(«"user.nam"»)`, "There is no column 'user.nam': check the name. Did you mean 'user.name'?"],
  [`posts.select(«"usre.plaec.city"»)`, "Did you mean 'user.place.city'?"],
  [`homes.select(«"id"», { id: "price" })`, "'id' would be there twice: give one of them another name"],
  [`homes.select(«(c) => c.price»)`, "Give each column a name, in an object such as (c) => ({ total: c.price })"],
  [`homes.add(«"price"», 1)`, "'price' is there already: use update to change it"],
  [`homes.add(«"price.tax"», 1)`, "'price' is no struct, so it cannot take an attribute: choose a name without a dot"],
  [`homes.add("city", «"Dijon"»)`, "There is no column 'Dijon': check the name, or wrap it in lit() to use it as text"],
  [`homes.update(«"prize"», () => 1)`, "There is no column 'prize'"],
  [`homes.rename("id", «"seller"»)`, "'seller' is there already: choose another name, or drop it first"],
  [`homes.drop("id", «"prize"»)`, "There is no column 'prize'"],
  [`posts.drop(«"user.place.city"»)`, "'user.place' would have no attribute left: drop it as a whole"],
  [`homes.dropNulls(«"prize"»)`, "There is no column 'prize'"],
  [`homes.toColumn(«"prize"»)`, "There is no column 'prize'"],
  [`homes.expect(«schema({ price: "float64" })»)`, "needs 'price' to be non-null: use dropNulls or fillNull first"],

  // Several columns in one step
  [`homes.add({ tax: 1, «price»: 2 })`, "'price' is there already: use update to change it"],
  [`homes.add(«(c) => ({ id: c.price })»)`, "'id' is there already: use update to change it"],
  [`homes.add(«(c) => c.price»)`, "Give each column a name"],
  [`homes.add(«(c) => ({ all: array(c.id) })»)`, "Relation cannot hold 'all' (a list)"],
  [`homes.add(«(c) => ({ top: c.price.max() })»)`, "An aggregate has no value for a single row"],
  [`homes.add({ «source»: "web" })`, "There is no column 'web': check the name, or wrap it in lit() to use it as text"],
  [`posts.add({ «"user.age"»: 1 })`, "'user.age' is nested, and an object takes top-level names"],
  [`homes.update(«(c) => ({ prize: c.price })»)`, "There is no column 'prize': check the name. Did you mean 'price'?"],
  [`series.update(«{ at: "level" }»)`, "Series needs 'at' to be timestamp, but it is float64"],
  [`homes.rename({ «prize»: "cost" })`, "There is no column 'prize': check the name. Did you mean 'price'?"],
  [`homes.rename({ price: "cost", «id»: "seller" })`, "'seller' is there already: choose another name"],
  [`homes.rename(«{ price: "x", id: "x" }»)`, "'x' would be there twice"],
  [`series.rename(«{ at: "time" }»)`, "Series needs 'at' (timestamp), which is missing"],
  [`«homes.groupBy({ count: "id" })».count()`, "'count' would be there twice"],

  [`homes.schema.pick(«"prize"»)`, "There is no column 'prize': check the name. Did you mean 'price'?"],

  [`homes.add(«"tax"»)`, "A name alone is not enough: give its value as a second argument"],
  [`homes.update(«"price"»)`, "A name alone is not enough"],
  [`homes.rename(«"price"»)`, "rename takes a path and its new name"],

  // Selectors
  [`homes.select(«"p*"»)`, "There is no column 'p*': check the name, or wrap it in named() to use it as a pattern"],
  [`homes.select("id", «named("tmp_*")»)`, "named('tmp_*') matches no column: check it, or leave it out"],
  [`homes.select(["id", [«ofType("date")»]])`, "ofType('date') matches no column"],
  [`homes.select(«ofType("number")», { id: "seller" })`, "'id' would be there twice"],
  [`homes.select(«col("prize", "float64")»)`, "There is no column 'prize'"],
  [`homes.drop(«ofType("list")»)`, "ofType('list') matches no column"],
  [`homes.drop(«named("*")»)`, "Relation needs at least one column"],
  [`homes.unpivot(«named("x*")»)`, "named('x*') matches no column"],
  [`homes.unpivot(«ofType("number")»)`, "unpivot needs columns of one type"],
  [`posts.orderBy(«named("t*")»)`, "A list<string> has no order"],
  [`homes.join(sellers, «named("x*")»)`, "named('x*') matches no column"],
  [
    `homes.agg((c) => across(c, ["id", «"seller"»], (x) => x.count()))`,
    "across needs columns of one type, but 'seller' is string, not int32: cast it first",
  ],
  [`homes.agg((c) => across(c, [«"prize"»], (x) => x.max()))`, "There is no column 'prize'"],
  [`homes.agg((c) => across(c, «ofType("date")», (x) => x.count()))`, "ofType('date') matches no column"],

  // Rows
  [`homes.limit(1, { «offset»: 1.5 })`, "offset takes a whole number from 0 up, not 1.5"],
  [`homes.sample(«{ seed: 1 }»)`, "sample takes one of rows and fraction"],
  [`homes.sample(«{ rows: 1, fraction: 0.5 }»)`, "sample takes one of rows and fraction"],
  [`homes.sample({ «fraction»: 10 })`, "fraction is a number from 0 to 1"],
  [`homes.sample({ «rows»: -1 })`, "rows takes a whole number from 0 up, not -1"],
  [`homes.sample({ rows: 1, «seed»: 0.5 })`, "seed is a whole number"],
  [`homes.ensure(«(c) => c.seller», "no seller")`, "A condition is boolean or an integer, not string"],
  [`homes.distinct(«"sellr"»)`, "There is no column 'sellr': check the name. Did you mean 'seller'?"],
  [`posts.distinct(«"votes"», "id")`, "'votes' holds a map, and maps cannot be compared"],
  [`homes.filter(«(c) => c.seller»)`, "A condition is boolean or an integer, not string: compare it with a value"],
  [
    `homes.filter(«(c) => c.price.gt(c.price.avg())»)`,
    "An aggregate has no value for a single row: use groupBy(…).agg(…), or .over(…) for a window",
  ],
  [`homes.orderBy(«"prize"»)`, "There is no column 'prize'"],
  [`posts.orderBy(«"tags"»)`, "A list<string> has no order: sort by a scalar taken from it"],
  [`homes.limit(«-1»)`, "limit takes a whole number from 0 up, not -1"],
  [`«posts».distinct()`, "'votes' holds a map, and maps cannot be compared: drop it or explode it first"],
  [`posts.groupBy(«"votes"»)`, "'votes' holds a map, and maps cannot be compared: drop it or explode it first"],
  [
    `homes.groupBy("id").agg((c) => «({ top: c.price })»)`,
    "'top' is no aggregate: use one such as .sum() or .max(), or group by the column",
  ],
  [`homes.agg((c) => «({ top: c.price.max().sum() })»)`, "An aggregate cannot hold another: aggregate in two steps"],

  // Operands
  [`homes.filter((c) => c.seller.eq(«c.id»))`, "Cannot compare string with int32: cast one of them"],
  [`homes.filter((c) => c.price.eq(«null»))`, "Nothing equals null, not even null: use isNull() or isNotNull()"],
  [`homes.add("x", (c) => c.id.plus(«1.5»))`, "1.5 is not an int32: cast the column to float64 first"],
  [`homes.add("x", (c) => c.id.plus(«c.seller»))`, "Arithmetic takes numbers, not string: cast it first"],
  [`homes.add("x", (c) => c.price.fillNull(«"none"»))`, "Expected float64, found string: cast one of them"],

  [`homes.filter((c) => and(c.id.gt(1), «true»))`, "not a plain boolean"],
  [`homes.filter((c) => and(«""», c.id.gt(1)))`, "write text ? condition : undefined"],
  [`series.add("x", (c) => count().over({ orderBy: c.at.desc(), «range»: [-1, 0] }))`, "needs a unit"],

  // Structs that differ
  [`pairs.filter((c) => c.a.eq(«c.b»))`, "The two structs differ in 'n', which is int32 in one and int64 in the other"],
  [`pairs.add("x", (c) => c.a.fillNull(«c.c»))`, "The two structs differ in 's', which only one has: add it there"],
  [`pairs.add("x", (c) => when(c.c.n, array(c.a)).otherwise(«array(c.b)»))`, "The two structs differ in 'n'"],
  [`pairs.unpivot(["a", «"b"»])`, "The two structs differ in 'b.n', which is int32 in one and int64 in the other"],
  [`pairs.join(pairs, «{ a: "c" }», { how: "semi" })`, "The two structs differ in 'a.s', which only one has"],
  [`pairs.select("all").union(«pairs.select((c) => ({ all: array(c.b) }))»)`, "The two structs differ in 'all.n'"],
  [`pairs.expect(«schema({ all: list({ n: "int32" }) })»)`, "'all.n', which may be null in only one: use fillNull"],

  // Joins and sets
  [
    `homes.join(«sellers», "seller")`,
    "'id' is on both sides: pass { suffix } to rename the right one, or drop one of them",
  ],
  [
    `homes.join(sellers, «"id"», { suffix: "2" })`,
    "'id' is int32 on the left side and string on the right side: cast one of them",
  ],
  [`homes.join(sellers, «"age"», { suffix: "2" })`, "There is no column 'age': check the name (on the left side)"],
  [`homes.join(sellers, «[]», { suffix: "2" })`, "A join needs a key or a condition"],
  [`posts.join(posts, «"user.name"», { suffix: "2" })`, "'user.name' is nested, and only top-level keys join by name"],
  [
    `homes.join(sellers.drop("id"), "seller", { how: "left", «sufix»: "2" })`,
    "There is no option 'sufix': check the name",
  ],
  [`homes.union(«homes.drop("price")»)`, "has no 'price': add it there, or drop it from the other"],
  [
    `homes.select("id").except(«sellers.select("id")»)`,
    "'id' is int32 on the left side and string on the right side: cast one of them",
  ],

  [
    `homes.join(sellers, «{ seller: "seler" }»)`,
    "There is no column 'seler': check the name (on the right side). Did you mean 'seller'?",
  ],
  [`homes.join(sellers, «{ id: "seller" }»)`, "'id' is int32 on the left side and string on the right side"],
  [`homes.join(sellers, «{}», { suffix: "2" })`, "A join needs a key or a condition"],
  [`homes.join(«sellers», "seller", { into: "who" })`, "Relation cannot hold 'who' (a struct)"],
  [`homes.as(Raw).join(«sellers», "seller", { into: "id" })`, "'id' is there already: choose another name"],
  [`homes.as(Raw).join(«sellers», "seller", { into: "x", how: "semi" })`, "into has no right column to hold"],
  [`homes.as(Raw).join(«sellers», "seller", { into: "x", suffix: "2" })`, "so suffix has no use"],
  [`homes.joinAsOf(«sellers», { id: "age" })`, "is on both sides: pass { suffix }"],
  [`homes.joinAsOf(sellers, «"id"»)`, "'id' is int32 on the left side and string on the right side"],
  [`homes.joinAsOf(sellers, «{ id: "age", seller: "seller" }»)`, "joinAsOf takes one key to look back on"],
  [`posts.joinAsOf(posts, «"tags"»)`, "A list<string> has no order"],
  [`homes.joinAsOf(homes, "id", { «by»: "sellr" })`, "There is no column 'sellr'"],
  [`homes.joinAsOf(homes, "id", { «by»: ["id"] })`, "'id' is the key to look back on: take it out of by"],
  [`homes.joinAsOf(homes, "id", { suffix: "2", «within»: -1 })`, "within is a number from 0 up"],
  [`homes.joinAsOf(homes, "seller", { suffix: "2", «within»: 1 })`, "within needs a key that is a number"],
  [`homes.joinAsOf(homes, "id", { suffix: "2", within: 1, «unit»: "day" })`, "unit goes with within, for a date"],
  [`series.joinAsOf(series, "at", { suffix: "2", «within»: 1 })`, "within needs a unit"],

  // Reshaping
  [`posts.explode(«"id"»)`, "'id' is int64, and explode takes a list or a map: use flatten for a struct"],
  [`posts.flatten(«"tags"»)`, "'tags' is list<string>, and flatten takes a struct: use explode for a list or a map"],
  [
    `posts.add("name", 1).flatten(«"user"»)`,
    "Flattening gives a second 'name': pass { prefix }, or rename one of them",
  ],
  [`homes.nest("all", [«"id"»])`, "Relation cannot hold 'all' (a struct): flatten it, or use .as(Json)"],
  [
    `homes.unpivot(["id", «"seller"»])`,
    "unpivot needs columns of one type, but 'seller' is string, not int32: cast it first",
  ],
  [`homes.groupBy("id").pivot("seller", «[1]», () => count())`, "Cannot compare string with float64"],
  [`posts.select("tags").writeCsv(«"posts.csv"»)`, "CSV cannot hold 'tags', which is nested"],

  // Graphs
  [
    `posts.toGraph({ «source»: "user", dest: "user.name" })`,
    "'user' is a struct, and a node's id is a scalar: name one of its values",
  ],
  [
    `homes.toGraph({ «source»: "price", dest: "id" })`,
    "'price' may be null, and a node's id may not: use dropNulls first",
  ],
  [
    `homes.toGraph({ source: "id", «dest»: "seller" })`,
    "'id' is int32 on the source and string on the dest: cast one of them",
  ],
  [`«homes».nodes()`, "nodes needs a Graph, and this is Relation: use toGraph, or .as(Graph(…))"],
  [
    `routes.rename("source.id", «"name"»)`,
    "Graph needs its id 'source.id' as a non-null scalar: keep it so, or use .as(Raw)",
  ],
  [`routes.update("dest.id", (id) => «id.tryCast("int32")»)`, "Graph needs its id 'dest.id' as a non-null scalar"],
  [
    `routes.add("cost", «1»)`,
    "Graph cannot hold 'cost' beside source, dest and edge: put it in one of them, or use .as(Raw)",
  ],
  [`routes.drop(«"edge"»)`, "Graph needs 'edge' as a non-null struct"],
  [
    `routes.add("edge.from", «"source"»)`,
    "Graph cannot hold 'edge.from': an attribute is a scalar or a list of scalars",
  ],
  [
    `routes.joinNodes(homes.drop("seller"), «"id"»)`,
    "'id' is string on the graph and int32 on the dataset: cast one of them",
  ],

  // Operators
  [`homes.drop("id").pipe(«doubled»)`, "needs 'price' to be non-null: use dropNulls or fillNull first"],
  [`sellers.drop("id").pipe(«doubled»)`, "needs 'price' (float64), which is missing: add it, or rename a column to it"],
  [`homes.dropNulls().pipe(«doubled»)`, "The operator gives 'id', which is there already: rename or drop it first"],
  [`routes.pipe(«doubled»)`, "The operator needs the model Relation, and this is Graph(id, id, weight)"],
  [`operator(Relation, «{ tags: list("string") }», (d) => d)`, "Relation cannot hold 'tags' (a list)"],
];
