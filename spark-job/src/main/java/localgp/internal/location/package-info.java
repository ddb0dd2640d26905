/** Internal: what the job takes from a table to predict at. */
package localgp.internal.location;
