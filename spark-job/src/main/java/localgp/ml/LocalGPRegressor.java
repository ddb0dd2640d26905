package localgp.ml;

import localgp.internal.stage.ColumnParam;
import localgp.internal.stage.SettingParams;
import localgp.internal.stage.StageFit;
import localgp.internal.stage.StageReader;
import localgp.internal.stage.StageWriter;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/**
 * Local Gaussian process regression. It estimates whatever its parameters leave open.
 *
 * <pre>{@code
 * LocalGPRegressionModel model =
 *     new LocalGPRegressor().setInputCols("x1", "x2").setLabelCol("y").fit(train);
 * Dataset<Row> predictions = model.transform(locations);
 * }</pre>
 */
public final class LocalGPRegressor extends Estimator<LocalGPRegressionModel>
    implements LocalGPParams<LocalGPRegressor>, MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;

  public LocalGPRegressor() {
    this(Identifiable.randomUID("LocalGPRegressor"));
  }

  public LocalGPRegressor(String uid) {
    this.uid = uid;
    setDefaults(this);
  }

  static void setDefaults(LocalGPParams<?> stage) {
    ColumnParam.setDefaults(stage);
    SettingParams.setDefaults(stage);
    stage.setDefault(stage.strict(), false);
    stage.setDefault(stage.fill(), false);
  }

  @Override
  public String uid() {
    return uid;
  }

  /**
   * Brings the inputs and the response to the driver, or a sample if the design is partitioned, and
   * fits there on all its cores.
   */
  @Override
  public LocalGPRegressionModel fit(Dataset<?> rows) {
    boolean strict = (Boolean) getOrDefault(strict());
    LocalGPRegressionModel model =
        new LocalGPRegressionModel(uid, StageFit.fit(this, rows, strict));
    return copyValues(model, ParamMap.empty()).setParent(this);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return StageFit.outputSchema(this, schema);
  }

  @Override
  public LocalGPRegressor copy(ParamMap extra) {
    return copyValues(new LocalGPRegressor(uid), extra);
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, null);
  }

  public static MLReader<LocalGPRegressor> read() {
    return StageReader.ofRegressor(LocalGPRegressor.class, LocalGPRegressor::new);
  }

  public static LocalGPRegressor load(String path) {
    return read().load(path);
  }
}
