/** Internal: estimates whatever the settings leave open. Start at {@code Fitter}. */
package localgp.internal.fit;
