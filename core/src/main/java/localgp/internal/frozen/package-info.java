/**
 * Internal: what only runs with a given theta and models of formats 1 and 2 need. They keep their
 * numbers in every release, so no constant or order of operations here may change.
 */
package localgp.internal.frozen;
