package localgp.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The classifier as a stage of Spark ML, and labels that are no numbers. */
class ClassifierTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"a > b", "if(a > b, 'wet', 'dry')", "if(a > b, 1, 0)"})
  void aSavedClassifierSuitsSparksEvaluator(String label) throws IOException {
    LocalGPClassifier classifier =
        new LocalGPClassifier().setInputCols("a", "b").setLabelCol("class");
    classifier
        .with(classifier.kernel(), "matern32")
        .fit(StageFixture.sample(150, 1).selectExpr("*", label + " as class"))
        .save(folder.resolve("model").toString());
    LocalGPClassificationModel model =
        LocalGPClassificationModel.load(folder.resolve("model").toString());
    Dataset<Row> places =
        StageFixture.sample(100, 2).selectExpr("a", "b", "if(a > b, 1.0d, 0.0d) as label");
    Dataset<Row> result = model.transform(places);

    assertThat(result.schema()).isEqualTo(model.transformSchema(places.schema()));
    assertThat(model.classes())
        .isEqualTo(label.contains("wet") ? List.of("dry", "wet") : List.of("0", "1"));
    assertThat(new BinaryClassificationEvaluator().evaluate(result)).isGreaterThan(0.98);
    assertThat(result.where("prediction = label").count()).isGreaterThan(90);
    Row lacking =
        model.transform(places.limit(1).selectExpr("a", "cast(null as double) as b")).first();
    assertThat(lacking.<Object>getAs("probability")).isNull();
    assertThat(lacking.<Object>getAs("prediction")).isNull();
  }

  @Test
  void aLabelOfManyValuesIsRefused() {
    assertThatThrownBy(
            () ->
                new LocalGPClassifier()
                    .setInputCols("a", "b")
                    .setLabelCol("y")
                    .fit(StageFixture.sample(30, 1)))
        .hasMessageContaining("two values");
  }

  @Test
  void aRegressorReadsLimitsInALabelOfStrings() {
    Dataset<Row> train =
        StageFixture.sample(150, 1)
            .selectExpr("a", "b", "if(a + b < 0.8, '<0.8', string(a + b)) as label");
    Row corner =
        new LocalGPRegressor()
            .setInputCols("a", "b")
            .fit(train)
            .transform(train.limit(1).selectExpr("0.2d as a", "0.2d as b"))
            .first();
    assertThat(corner.<Double>getAs("prediction")).isLessThan(0.65);
  }
}
