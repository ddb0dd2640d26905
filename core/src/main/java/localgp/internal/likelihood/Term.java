package localgp.internal.likelihood;

/**
 * One term of a {@link ConditionalLikelihood}.
 *
 * @param rows the neighbours, and last the row that they predict
 */
@SuppressWarnings("ArrayRecordComponent") // Terms are never compared.
public record Term(int[] rows, double weight) {}
