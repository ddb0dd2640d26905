/** Internal: estimating the parameters that the user leaves open. */
package localgp.internal.fit;
