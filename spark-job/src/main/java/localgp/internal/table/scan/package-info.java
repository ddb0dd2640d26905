/** Internal: many files as one table, and the passes that the executors make over it. */
package localgp.internal.table.scan;
