package localgp.internal.search;

/**
 * A search just after it chose its j-th row.
 *
 * @param stage j, from 1
 * @param row the j-th row, counted in the design from 0
 * @param variance V_j / sigma^2
 * @param radius Algorithm 1's y, in the scaled space
 * @param candidates the size of Algorithm 1's set T(X_j)
 * @param cone the rows that the feature method scores for the next choice; otherwise 0
 */
public record Stage(int stage, int row, double variance, double radius, int candidates, int cone) {}
