package localgp.internal.search;

import java.io.Serializable;
import localgp.internal.index.KdTree;
import localgp.internal.kernel.Correlation;

/** What a search needs of the model: the scaled rows, the kernel and the nugget. */
public record SearchSpace(KdTree tree, Correlation correlation, double nugget)
    implements Serializable {}
