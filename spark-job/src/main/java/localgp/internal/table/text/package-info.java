/** Internal: delimited text. Its layout is decided once per file, and then read in splits. */
package localgp.internal.table.text;
