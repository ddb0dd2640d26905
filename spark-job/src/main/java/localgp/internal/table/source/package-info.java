/** Internal: what every file format offers: columns, segments, cursors over rows, and cells. */
package localgp.internal.table.source;
