/** Internal: the greedy search for a sub-design: Proposition 1, Theorem 1 and Algorithm 1. */
package localgp.internal.search;
