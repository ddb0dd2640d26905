/** Internal: the immutable model, and the per-thread predictor that selects and conditions. */
package localgp.internal.predict;
