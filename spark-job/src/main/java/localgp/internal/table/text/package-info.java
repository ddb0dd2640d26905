/** Internal: delimited text. Its layout is decided once per file, and then read in segments. */
package localgp.internal.table.text;
