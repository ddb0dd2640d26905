/** Internal: where to run or measure next. Start at {@link localgp.internal.suggest.Suggester}. */
package localgp.internal.suggest;
