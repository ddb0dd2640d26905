/**
 * Internal: GeoTIFF, read as a table of cells and written as the tiles of a map.
 *
 * <p>mil.nga:tiff gives the tags, the constants, PackBits and the floating-point predictor. Its
 * reader and its writer hold a whole file in one array and know no BigTIFF, so directories and
 * blocks are handled here.
 */
package localgp.internal.table.raster;
