package localgp.internal.publish;

import java.util.List;
import java.util.function.Function;

/**
 * A file of a fixed name that leads readers to a result's chunks, as a map's VRT does. It replaces
 * the old one only after the switch, and before the old chunks go, so it leads to one whole result.
 * Readers may rewrite it, as GDAL does to keep statistics, so its size is not checked.
 *
 * @param content of the chunks' names, in their order
 */
public record Index(String name, Function<List<String>, byte[]> content) {}
