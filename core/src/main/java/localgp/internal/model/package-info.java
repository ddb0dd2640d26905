/** Internal: the plain values that make up a model, its training data and its parameters. */
package localgp.internal.model;
