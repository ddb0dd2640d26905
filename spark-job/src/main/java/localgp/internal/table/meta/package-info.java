/** Internal: what pandas, GeoParquet and Spark record about columns, in a file's metadata. */
package localgp.internal.table.meta;
