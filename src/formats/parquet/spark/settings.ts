export const settings = {
  // Without these two, Spark refuses a whole Parquet file for one column of nanoseconds or of times of day.
  "spark.sql.timestampNanosTypes.enabled": "true",
  "spark.sql.timeType.enabled": "true",
  "spark.sql.legacy.parquet.nanosAsLong": "false",
  "spark.sql.parquet.reader.respectUnknownTypeAnnotation.enabled": "true",
  // The declared schema gives the type of a folder name such as zip=01234.
  "spark.sql.sources.partitionColumnTypeInference.enabled": "false",
  "spark.sql.parquet.binaryAsString": "false",
  "spark.sql.parquet.outputTimestampType": "TIMESTAMP_MICROS",
  // Otherwise days before 1582 are stored in the Julian calendar, and other readers find them shifted. A file that
  // says it was written so is still converted.
  "spark.sql.parquet.datetimeRebaseModeInRead": "CORRECTED",
  "spark.sql.parquet.datetimeRebaseModeInWrite": "CORRECTED",
  "spark.sql.parquet.int96RebaseModeInRead": "CORRECTED",
  "spark.sql.parquet.int96RebaseModeInWrite": "CORRECTED",
  "spark.sql.avro.datetimeRebaseModeInRead": "CORRECTED",
  "spark.sql.avro.datetimeRebaseModeInWrite": "CORRECTED",
  "spark.sql.parquet.int96AsTimestamp": "true",
  "spark.sql.parquet.int96TimestampConversion": "false",
  "spark.sql.legacy.parquet.returnNullStructIfAllFieldsMissing": "false",
};
