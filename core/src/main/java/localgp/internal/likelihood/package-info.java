/** Internal: Gaussian likelihoods of small sets of rows, and the local estimate of theta. */
package localgp.internal.likelihood;
