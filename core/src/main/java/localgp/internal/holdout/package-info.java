/** Internal: predicting rows that are held out, and what that tells about a model. */
package localgp.internal.holdout;
