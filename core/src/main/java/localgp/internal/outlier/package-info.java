/** Internal: finds the rows that their neighbours plainly contradict. */
package localgp.internal.outlier;
