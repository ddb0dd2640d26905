/**
 * Internal: the hot loops, once on the Vector API and once in plain Java.
 *
 * <p>Both give the same bits, on any vector width and at any stage of JIT compilation. A greedy
 * search turns a last-bit difference into another sub-design, so this is what makes results
 * independent of the partitioning and the cluster. It rules out the API's {@code EXP} and
 * floating-point {@code reduceLanes(ADD)}, whose rounding is unspecified.
 */
package localgp.internal.simd;
