/** Internal: what the settings give, and what the columns plainly show. */
package localgp.internal.fit.declare;
