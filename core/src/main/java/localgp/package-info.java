/**
 * Local Gaussian process prediction for plain Java. Start at {@link localgp.LocalGP}.
 *
 * <p>This package and {@link localgp.settings} are the public API of the core. Everything under
 * {@code localgp.internal} may change in any release.
 */
package localgp;
