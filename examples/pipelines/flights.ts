import { Relation, count, readCsv, readParquet, schema } from "pavise";
import { dataFile } from "../data.js";

export const Flight = schema({ origin: "string", destination: "string", delay: "int64", distance: "int64" });
export const Airport = schema({ iata: "string", name: "string", city: "string", state: "string" });

export const flights = readParquet(dataFile("flights-3m.parquet"), Flight).as(Relation);
export const airports = readCsv(dataFile("airports.csv"), Airport).as(Relation);

export const busiestAirports = flights
  .join(airports, { origin: "iata" })
  .groupBy("origin", "city", "state")
  .agg((c) => ({ departures: count(), meanDelay: c.delay.avg().round(2) }))
  .orderBy((c) => c.departures.desc(), "origin");
