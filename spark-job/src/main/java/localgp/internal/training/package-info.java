/** Internal: what the job takes from a table to train on. */
package localgp.internal.training;
