/** Internal: the fit of several responses. */
package localgp.internal.fit.responses;
