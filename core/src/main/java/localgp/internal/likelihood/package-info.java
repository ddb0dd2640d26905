/** Internal: Gaussian likelihoods of small sets of rows, and their maximisers. */
package localgp.internal.likelihood;
