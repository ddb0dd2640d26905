package localgp.internal.feature;

import java.io.Serializable;

/**
 * What the features of a model came to.
 *
 * @param count D
 * @param captured the mean of |U(u)|^2 over the training rows, as a share of the kernel's 1
 * @param bytes the memory of the features and their hash index
 */
public record FeatureSummary(int count, double captured, long bytes) implements Serializable {}
