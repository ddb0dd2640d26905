/** Internal: what every file format offers: columns, splits, cursors over rows, and cells. */
package localgp.internal.table.source;
