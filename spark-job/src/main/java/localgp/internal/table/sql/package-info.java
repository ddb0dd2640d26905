/** Internal: {@code table:NAME}, read through Spark SQL as one snapshot in a fixed order. */
package localgp.internal.table.sql;
