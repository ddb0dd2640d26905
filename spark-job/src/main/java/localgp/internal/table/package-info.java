/** Internal: the users' tables as the job sees them: training data, locations and output files. */
package localgp.internal.table;
