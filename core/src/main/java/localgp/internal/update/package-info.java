/** Internal: adding rows to a fitted model. Start at {@link localgp.internal.update.Update}. */
package localgp.internal.update;
