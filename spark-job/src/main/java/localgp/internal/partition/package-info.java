/** Internal: training rows that Spark holds, cut into regions. */
package localgp.internal.partition;
