/** Internal: what a user's table is, whatever holds it. Other packages take rows from one. */
package localgp.internal.table;
