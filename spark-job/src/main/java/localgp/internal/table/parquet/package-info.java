/** Internal: Parquet files, by row group and with types that Spark's own reader refuses. */
package localgp.internal.table.parquet;
