/** Internal: what the scikit-learn estimator calls through JPype. It starts no Spark. */
package localgp.internal.bridge;
