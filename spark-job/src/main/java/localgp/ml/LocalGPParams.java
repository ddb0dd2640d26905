package localgp.ml;

import localgp.internal.stage.ColumnParam;
import localgp.internal.stage.InputColumns;
import localgp.internal.stage.RowBlocks;
import localgp.internal.stage.SettingParams;
import localgp.settings.Settings;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;

/**
 * The parameters of the regressor and of its model: the columns, and each of {@link Settings} under
 * its name in camel case. {@link #explainParams} gives their help and defaults.
 *
 * @param <S> the stage, which setters return
 */
public interface LocalGPParams<S extends LocalGPParams<S>> extends Params {

  /** Sets any parameter, as in {@code with(stage.size(), 50)}. */
  @SuppressWarnings("unchecked") // S is the implementing class.
  default <T> S with(Param<T> param, T value) {
    set(param, value);
    return (S) this;
  }

  /** Sets each option that the settings give, and leaves the others. */
  @SuppressWarnings("unchecked") // S is the implementing class.
  default S setSettings(Settings settings) {
    SettingParams.write(settings, this);
    return (S) this;
  }

  /** The options that are set. */
  default Settings getSettings() {
    return SettingParams.read(this);
  }

  default StringArrayParam inputCols() {
    return InputColumns.param(this);
  }

  default S setInputCols(String... names) {
    return with(inputCols(), names.clone());
  }

  default Param<String> featuresCol() {
    return ColumnParam.FEATURES.of(this);
  }

  default S setFeaturesCol(String name) {
    return with(featuresCol(), name);
  }

  default Param<String> labelCol() {
    return ColumnParam.LABEL.of(this);
  }

  default S setLabelCol(String name) {
    return with(labelCol(), name);
  }

  default Param<String> predictionCol() {
    return ColumnParam.PREDICTION.of(this);
  }

  default S setPredictionCol(String name) {
    return with(predictionCol(), name);
  }

  default Param<String> varianceCol() {
    return ColumnParam.VARIANCE.of(this);
  }

  default S setVarianceCol(String name) {
    return with(varianceCol(), name);
  }

  default Param<String> lowerCol() {
    return ColumnParam.LOWER.of(this);
  }

  default S setLowerCol(String name) {
    return with(lowerCol(), name);
  }

  default Param<String> upperCol() {
    return ColumnParam.UPPER.of(this);
  }

  default S setUpperCol(String name) {
    return with(upperCol(), name);
  }

  default Param<String> statusCol() {
    return ColumnParam.STATUS.of(this);
  }

  default S setStatusCol(String name) {
    return with(statusCol(), name);
  }

  default BooleanParam strict() {
    return new BooleanParam(
        this, "strict", "Refuse a training row with a missing value, and not drop it.");
  }

  default BooleanParam fill() {
    return RowBlocks.fill(this);
  }

  default Param<String> kernel() {
    return SettingParams.word(this, Settings.KERNEL);
  }

  default DoubleParam power() {
    return SettingParams.number(this, Settings.POWER);
  }

  default DoubleArrayParam theta() {
    return SettingParams.numbers(this, Settings.THETA);
  }

  default DoubleParam nugget() {
    return SettingParams.number(this, Settings.NUGGET);
  }

  default Param<String> mean() {
    return SettingParams.word(this, Settings.MEAN);
  }

  default Param<String> processVariance() {
    return SettingParams.word(this, Settings.PROCESS_VARIANCE);
  }

  default Param<String> lonlat() {
    return SettingParams.word(this, Settings.LONLAT);
  }

  default Param<String> periodic() {
    return SettingParams.word(this, Settings.PERIODIC);
  }

  default Param<String> logInputs() {
    return SettingParams.word(this, Settings.LOG_INPUTS);
  }

  default Param<String> categories() {
    return SettingParams.word(this, Settings.CATEGORIES);
  }

  default Param<String> covariates() {
    return SettingParams.word(this, Settings.COVARIATES);
  }

  default Param<String> linearMap() {
    return SettingParams.word(this, Settings.LINEAR_MAP);
  }

  default Param<String> secondKernel() {
    return SettingParams.word(this, Settings.SECOND_KERNEL);
  }

  default Param<String> multiscale() {
    return SettingParams.word(this, Settings.MULTISCALE);
  }

  default Param<String> groups() {
    return SettingParams.word(this, Settings.GROUPS);
  }

  default Param<String> noiseSd() {
    return SettingParams.word(this, Settings.NOISE_SD);
  }

  default Param<String> family() {
    return SettingParams.word(this, Settings.FAMILY);
  }

  default Param<String> exposure() {
    return SettingParams.word(this, Settings.EXPOSURE);
  }

  default Param<String> censored() {
    return SettingParams.word(this, Settings.CENSORED);
  }

  default Param<String> missingInputs() {
    return SettingParams.word(this, Settings.MISSING_INPUTS);
  }

  default Param<String> season() {
    return SettingParams.word(this, Settings.SEASON);
  }

  default Param<String> source() {
    return SettingParams.word(this, Settings.SOURCE);
  }

  default Param<String> varyingNoise() {
    return SettingParams.word(this, Settings.VARYING_NOISE);
  }

  /** {@link Settings#TRANSFORM}, whose own name a model has for its method. */
  default Param<String> responseTransform() {
    return SettingParams.word(this, Settings.TRANSFORM);
  }

  default DoubleArrayParam bounds() {
    return SettingParams.numbers(this, Settings.BOUNDS);
  }

  default Param<String> outliers() {
    return SettingParams.word(this, Settings.OUTLIERS);
  }

  default Param<String> adapt() {
    return SettingParams.word(this, Settings.ADAPT);
  }

  default Param<String> design() {
    return SettingParams.word(this, Settings.DESIGN);
  }

  default IntParam regionRows() {
    return SettingParams.count(this, Settings.REGION_ROWS);
  }

  default BooleanParam latent() {
    return SettingParams.flag(this, Settings.LATENT);
  }

  default DoubleParam level() {
    return SettingParams.number(this, Settings.LEVEL);
  }

  default DoubleArrayParam quantiles() {
    return SettingParams.numbers(this, Settings.QUANTILES);
  }

  default DoubleParam above() {
    return SettingParams.number(this, Settings.ABOVE);
  }

  default BooleanParam gradient() {
    return SettingParams.flag(this, Settings.GRADIENT);
  }

  default IntParam draws() {
    return SettingParams.count(this, Settings.DRAWS);
  }

  default BooleanParam meanOnly() {
    return SettingParams.flag(this, Settings.MEAN_ONLY);
  }

  default Param<String> responses() {
    return SettingParams.word(this, Settings.RESPONSES);
  }

  default BooleanParam sharedKernel() {
    return SettingParams.flag(this, Settings.SHARED_KERNEL);
  }

  default BooleanParam correlated() {
    return SettingParams.flag(this, Settings.CORRELATED);
  }

  default Param<String> localMle() {
    return SettingParams.word(this, Settings.LOCAL_MLE);
  }

  default DoubleArrayParam thetaRange() {
    return SettingParams.numbers(this, Settings.THETA_RANGE);
  }

  default Param<String> method() {
    return SettingParams.word(this, Settings.METHOD);
  }

  default IntParam size() {
    return SettingParams.count(this, Settings.SIZE);
  }

  default IntParam start() {
    return SettingParams.count(this, Settings.START);
  }

  default IntParam candidates() {
    return SettingParams.count(this, Settings.CANDIDATES);
  }

  default IntParam neighbors() {
    return SettingParams.count(this, Settings.NEIGHBORS);
  }

  default DoubleParam minReduction() {
    return SettingParams.number(this, Settings.MIN_REDUCTION);
  }

  default IntParam features() {
    return SettingParams.count(this, Settings.FEATURES);
  }

  default BooleanParam noLsh() {
    return SettingParams.flag(this, Settings.NO_LSH);
  }

  default BooleanParam noKdTree() {
    return SettingParams.flag(this, Settings.NO_KD_TREE);
  }

  default LongParam seed() {
    return SettingParams.seed(this, Settings.SEED);
  }
}
