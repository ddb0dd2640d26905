/** Internal, and free to change: spreads locations evenly over a cluster, in their order. */
package localgp.internal.cluster;
