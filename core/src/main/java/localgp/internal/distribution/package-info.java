/** Internal: the predictive distribution in the user's units, and its scores. */
package localgp.internal.distribution;
