package localgp.ml;

import java.util.ArrayList;
import java.util.List;
import localgp.internal.command.Spelling;
import localgp.internal.engine.Remark;
import localgp.internal.stage.Fitted;
import localgp.internal.stage.StageFit;
import localgp.internal.stage.StageReader;
import localgp.internal.stage.StageWriter;
import localgp.settings.Settings;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/**
 * What {@link LocalGPRegressor} fits. The columns and the options of the search and of the interval
 * may still be changed; those that describe the process, such as the kernel, may not.
 */
public final class LocalGPRegressionModel extends Model<LocalGPRegressionModel>
    implements LocalGPParams<LocalGPRegressionModel>, MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;
  private final Fitted fitted;

  LocalGPRegressionModel(String uid, Fitted fitted) {
    this.uid = uid;
    this.fitted = fitted;
    LocalGPRegressor.setDefaults(this);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** The names of the inputs, in the order of {@link #fittedTheta} and {@link #relevance}. */
  public List<String> inputNames() {
    return fitted.model().data().inputs();
  }

  /** The kernel family, given or chosen. */
  public String fittedKernel() {
    return Settings.KERNEL.format(fitted.model().parameters().kernel());
  }

  /** One squared lengthscale per input, in the inputs' units. */
  public List<Double> fittedTheta() {
    return fitted.model().parameters().theta();
  }

  /** The noise variance as a share of the process variance. */
  public double fittedNugget() {
    return fitted.model().parameters().nugget();
  }

  /** How fast the response changes along each input, as shares that add up to 1. */
  public List<Double> relevance() {
    return fitted.model().relevance();
  }

  /** What the fit chose and noticed, a sentence each. A warning starts with "Warning: ". */
  public List<String> findings() {
    List<String> findings = new ArrayList<>();
    Remark.texts(
        fitted.model(),
        Spelling.SPARK_ML,
        (remark, text) -> findings.add((remark.finding().warning() ? "Warning: " : "") + text));
    findings.addAll(fitted.news());
    return List.copyOf(findings);
  }

  /**
   * A model that also has these rows, under the same parameters and with no new fit. Rows that this
   * one already has are not added again. Its {@link #findings} end with how well they were
   * predicted, and with any reason for a new fit.
   */
  public LocalGPRegressionModel update(Dataset<?> rows) {
    Fitted updated = StageFit.update(this, fitted, rows, (Boolean) getOrDefault(strict()));
    return copyValues(new LocalGPRegressionModel(uid, updated), ParamMap.empty())
        .setParent(parent());
  }

  /**
   * One of several responses as a model by itself, whose columns have no suffix. Of a model with
   * several, {@link #fittedTheta} and the like tell only of the first.
   */
  public LocalGPRegressionModel forResponse(String name) {
    Fitted one = fitted.only(name);
    LocalGPRegressionModel model =
        copyValues(new LocalGPRegressionModel(uid, one), ParamMap.empty());
    model.clear(responses());
    model.clear(sharedKernel());
    return model.setLabelCol(one.model().data().response());
  }

  /** The training rows that were given no weight, by their position in the frame, from 0. */
  public List<Integer> discountedRows() {
    return fitted.model().discountedRows();
  }

  /** Appends the prediction columns. A row with a missing input gets nulls, and a status. */
  @Override
  public Dataset<Row> transform(Dataset<?> rows) {
    return fitted.predict(this, rows.toDF());
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return fitted.outputSchema(this, schema);
  }

  @Override
  public LocalGPRegressionModel copy(ParamMap extra) {
    return copyValues(new LocalGPRegressionModel(uid, fitted), extra).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, fitted);
  }

  public static MLReader<LocalGPRegressionModel> read() {
    return StageReader.ofModel(LocalGPRegressionModel.class, LocalGPRegressionModel::new);
  }

  /** Loads a saved stage, or a model that {@code localgp fit} wrote. */
  public static LocalGPRegressionModel load(String path) {
    return read().load(path);
  }
}
