/** Internal: the feature approximation method: Theorem 2, Algorithm 2 and its hashing. */
package localgp.internal.feature;
