/**
 * Internal, and free to change: puts a result in place so that a crash at any moment leaves the old
 * result or the new one whole, and keeps finished chunks for a later run to continue from.
 */
package localgp.internal.publish;
