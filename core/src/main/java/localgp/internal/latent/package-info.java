/** Turns a yes or no, a count or a limit into a Gaussian measurement that stands in for it. */
package localgp.internal.latent;
