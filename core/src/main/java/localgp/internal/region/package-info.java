/**
 * Internal: a design that no JVM holds whole. A <i>numbered row</i> is an array of the inputs, the
 * response, any known error, and last the row's position in the user's table.
 */
package localgp.internal.region;
