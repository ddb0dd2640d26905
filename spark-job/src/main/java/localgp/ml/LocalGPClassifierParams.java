package localgp.ml;

import localgp.internal.stage.ClassColumns;
import org.apache.spark.ml.param.Param;

/**
 * The parameters of the classifier and its model: the regressor's, and the names of two vectors.
 */
public interface LocalGPClassifierParams<S extends LocalGPClassifierParams<S>>
    extends LocalGPParams<S> {
  default Param<String> probabilityCol() {
    return ClassColumns.probability(this);
  }

  default Param<String> rawPredictionCol() {
    return ClassColumns.rawPrediction(this);
  }
}
