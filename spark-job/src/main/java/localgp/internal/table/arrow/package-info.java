/** Internal: Arrow IPC files and streams, which is also Feather 2, read by batch. */
package localgp.internal.table.arrow;
