package localgp.internal.connect;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import localgp.internal.stage.ParamsJson;
import localgp.ml.LocalGPRegressionModel;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** All that a client can read of a stage. It travels as a frame of one cell. */
record Description(ObjectNode json) {
  static final StructType SCHEMA = new StructType().add("description", DataTypes.StringType);

  /** The parameters' values, defaults and help. */
  static Description ofParams(Params stage) {
    ObjectNode json = ParamsJson.of(stage);
    ObjectNode help = json.putObject("help");
    for (Param<?> param : stage.params()) {
      help.put(param.name(), param.doc());
    }
    return new Description(json);
  }

  /** Those, the model's attributes under their own names, and the warnings of its fit. */
  static Description of(LocalGPRegressionModel model, List<String> warnings) {
    ObjectNode json = ofParams(model).json();
    ObjectNode fit = json.putObject("attributes");
    fit.put("fittedKernel", model.fittedKernel()).put("fittedNugget", model.fittedNugget());
    model.inputNames().forEach(fit.putArray("inputNames")::add);
    model.fittedTheta().forEach(fit.putArray("fittedTheta")::add);
    model.relevance().forEach(fit.putArray("relevance")::add);
    model.findings().forEach(fit.putArray("findings")::add);
    model.discountedRows().forEach(fit.putArray("discountedRows")::add);
    fit.put("toString", model.toString());
    warnings.forEach(json.putArray("warnings")::add);
    return new Description(json);
  }

  Dataset<Row> asFrame(SparkSession session) {
    return session.createDataFrame(List.of(RowFactory.create(json.toString())), SCHEMA);
  }
}
