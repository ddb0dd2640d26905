package localgp.ml;

import localgp.internal.stage.ClassColumns;
import localgp.internal.stage.Fitted;
import localgp.internal.stage.StageFit;
import localgp.internal.stage.StageReader;
import localgp.internal.stage.StageWriter;
import localgp.settings.Family;
import localgp.settings.Settings;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/**
 * Gaussian process classification into two classes, with calibrated probabilities. The label holds
 * two numbers, truth values or two words.
 *
 * <pre>{@code
 * Dataset<Row> classes = new LocalGPClassifier().setInputCols("x1", "x2").fit(train).transform(locations);
 * }</pre>
 */
public final class LocalGPClassifier extends Estimator<LocalGPClassificationModel>
    implements LocalGPClassifierParams<LocalGPClassifier>, MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;

  public LocalGPClassifier() {
    this(Identifiable.randomUID("LocalGPClassifier"));
  }

  public LocalGPClassifier(String uid) {
    this.uid = uid;
    setDefaults(this);
  }

  static void setDefaults(LocalGPClassifierParams<?> stage) {
    LocalGPRegressor.setDefaults(stage);
    stage.setDefault(stage.probabilityCol(), "probability");
    stage.setDefault(stage.rawPredictionCol(), "rawPrediction");
    stage.set(stage.family(), Settings.FAMILY.format(Family.BINARY));
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public LocalGPClassificationModel fit(Dataset<?> rows) {
    Fitted fitted = StageFit.fit(this, rows, (Boolean) getOrDefault(strict()));
    return copyValues(new LocalGPClassificationModel(uid, fitted), ParamMap.empty())
        .setParent(this);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return ClassColumns.after(this, StageFit.outputSchema(this, schema));
  }

  @Override
  public LocalGPClassifier copy(ParamMap extra) {
    return copyValues(new LocalGPClassifier(uid), extra);
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, null);
  }

  public static MLReader<LocalGPClassifier> read() {
    return StageReader.ofRegressor(LocalGPClassifier.class, LocalGPClassifier::new);
  }

  public static LocalGPClassifier load(String path) {
    return read().load(path);
  }
}
