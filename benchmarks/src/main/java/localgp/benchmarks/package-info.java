/** Measurements of {@code core}, which {@code benchmarks/run} starts. Not part of the product. */
package localgp.benchmarks;
