/** Internal: the declared parameters, and the covariance that they make. */
package localgp.internal.kernel;
