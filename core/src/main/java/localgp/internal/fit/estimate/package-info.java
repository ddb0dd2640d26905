/** Internal: the parameters of a process of a given form, by its likelihood. */
package localgp.internal.fit.estimate;
