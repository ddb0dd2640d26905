/** Internal: the scaled design and the k-d tree that finds rows near a point. */
package localgp.internal.index;
