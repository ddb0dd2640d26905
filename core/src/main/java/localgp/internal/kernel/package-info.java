/** Internal: the correlation functions. */
package localgp.internal.kernel;
