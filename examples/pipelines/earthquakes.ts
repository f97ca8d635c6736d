import { Json, Relation, fromEpoch, list, nullable, readJson, schema } from "pavise";
import { dataFile } from "../data.js";

export const Feature = schema({
  id: "string",
  properties: { mag: nullable("float64"), place: "string", time: "int64", felt: nullable("int32") },
  geometry: { coordinates: list("float64") },
});

export const features = readJson(dataFile("earthquakes.json"), Feature, { records: "features" }).as(Json);

export const earthquakes = features
  .flatten("properties")
  .update("time", (time) => fromEpoch(time, "millisecond"))
  .add(({ geometry: { coordinates } }) => ({
    longitude: coordinates.at(0),
    latitude: coordinates.at(1),
    depth: coordinates.at(2),
  }))
  .drop("geometry")
  .dropNulls("mag", "longitude", "latitude", "depth")
  .as(Relation);
