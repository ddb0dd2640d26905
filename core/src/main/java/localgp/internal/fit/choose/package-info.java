/** Internal: the form of the process and the method, by held-out rows. */
package localgp.internal.fit.choose;
