/** Internal: from the user's inputs to features, in which distance is Euclidean. */
package localgp.internal.input;
