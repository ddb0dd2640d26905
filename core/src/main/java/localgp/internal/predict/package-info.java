/** Internal: the immutable model, and the per-thread predictor that searches and predicts. */
package localgp.internal.predict;
