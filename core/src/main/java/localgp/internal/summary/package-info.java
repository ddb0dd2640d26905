/** Internal: small summaries of a fitted model and its rows, for people to check it by. */
package localgp.internal.summary;
