/**
 * Internal: estimates whatever the settings leave open. Its folders are the steps, in this order:
 * declare, sample, estimate and choose.
 */
package localgp.internal.fit;
