/** Internal: the rows that a fit uses. */
package localgp.internal.fit.sample;
