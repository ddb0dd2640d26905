/** Internal: the {@code report} command, which sums up a run in one page that needs no network. */
package localgp.internal.report;
