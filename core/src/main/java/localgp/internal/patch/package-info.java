/** Internal: patches, the sub-designs that all the locations in a cell of the design share. */
package localgp.internal.patch;
