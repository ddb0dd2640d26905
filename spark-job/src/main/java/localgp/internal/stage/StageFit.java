package localgp.internal.stage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import localgp.internal.command.Audience;
import localgp.internal.command.Spelling;
import localgp.internal.engine.DesignChoice;
import localgp.internal.engine.OutputColumn;
import localgp.internal.engine.Training;
import localgp.internal.engine.Updating;
import localgp.internal.store.SavedModel;
import localgp.internal.table.scan.Names;
import localgp.internal.table.source.Cell;
import localgp.internal.training.Gaps;
import localgp.internal.training.NumberedRows;
import localgp.internal.training.ResponseColumns;
import localgp.internal.training.RowLayout;
import localgp.internal.training.TrainingData;
import localgp.internal.variable.Levels;
import localgp.internal.variable.NamedColumns;
import localgp.internal.variable.Recording;
import localgp.internal.variable.Variables;
import localgp.settings.BadInputException;
import localgp.settings.Setting;
import localgp.settings.Settings;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fits a model to the columns that a regressor names. */
public final class StageFit {
  private static final Logger LOG = LoggerFactory.getLogger(StageFit.class);

  private StageFit() {}

  /** Checks the options and columns, and returns the schema that the model will give. */
  public static StructType outputSchema(Params stage, StructType schema) {
    Settings settings = Spelling.SPARK_ML.refusing(() -> settings(stage));
    List<String> responses = responses(stage, settings, schema);
    List<String> all = List.of(schema.fieldNames());
    List<String> numeric =
        Stream.concat(
                InputColumns.of(stage, schema).declaredNames().stream(),
                NamedColumns.following(settings, all).stream())
            .distinct()
            .filter(name -> !all.contains(name) || !InputColumns.isText(schema.apply(name)))
            .toList();
    return OutputColumn.after(
        schema, ColumnParam.outputs(stage, settings, numeric, responses, schema));
  }

  public static Fitted fit(Params stage, Dataset<?> rows, boolean strict) {
    return Spelling.SPARK_ML.refusing(
        () -> {
          Settings settings = settings(stage);
          Audience audience = new Audience(Spelling.SPARK_ML, LOG::info, FitWarnings.to(LOG));
          return new Fitted(
              read(select(stage, settings, rows, List.of()), settings, strict, audience)
                  .fit(audience)
                  .saved());
        });
  }

  /** Adds a frame's rows, which are brought to the driver, to a model's. */
  public static Fitted update(Params stage, Fitted fitted, Dataset<?> rows, boolean strict) {
    SavedModel model = fitted.model(stage);
    return Spelling.SPARK_ML.refusing(
        () -> {
          Consumer<String> warn = FitWarnings.to(LOG);
          Points points = select(stage, model.settings(), rows, Training.of(model).variables());
          List<String> inputs = points.each.get(0).inputs();
          List<String> wanted = model.data().inputs();
          if (inputs.size() != wanted.size()) {
            throw BadInputException.of(
                "The model has %d inputs, but the new rows have %d.", wanted.size(), inputs.size());
          }
          Updating update =
              Updating.of(
                  Training.of(model).index(Spelling.SPARK_ML),
                  TrainingData.load(
                      points.rows,
                      points.each,
                      new Gaps(
                          Gaps.forUpdate(model.settings()),
                          strict,
                          warning -> warn.accept(warning.spelled(Spelling.SPARK_ML)))),
                  "a DataFrame",
                  () -> JavaSparkContext.fromSparkContext(points.rows.context()));
          update.news().forEach(LOG::info);
          update.warnings().forEach(warn);
          return new Fitted(update.model(), update.findings());
        });
  }

  /** A value of each of the {@link ResponseColumns#names} for each row. */
  private record Points(JavaRDD<double[]> rows, List<Variables> each) {}

  private static Training read(
      Points points, Settings settings, boolean strict, Audience audience) {
    String source = "a DataFrame";
    Gaps gaps =
        new Gaps(
            settings,
            strict,
            warning -> audience.warn().accept(warning.spelled(Spelling.SPARK_ML)));
    return DesignChoice.read(
        settings.get(Settings.DESIGN),
        settings,
        () -> {
          Training whole =
              Training.of(TrainingData.load(points.rows, points.each, gaps), settings, source);
          whole.memory().requireOnDriver();
          return whole;
        },
        whole ->
            whole
                .memory()
                .holdsAnyFit(Optional.of(JavaSparkContext.fromSparkContext(points.rows.context()))),
        () ->
            Training.of(
                NumberedRows.of(points.rows, points.each, gaps), settings, source, audience),
        audience);
  }

  private static Settings settings(Params stage) {
    Settings settings = SettingParams.read(stage);
    Training.check(settings);
    return settings;
  }

  private static List<String> responses(Params stage, Settings settings, StructType schema) {
    List<String> named = NamedColumns.responses(settings);
    if (named.isEmpty()) {
      return List.of(response(stage, schema, ColumnParam.LABEL.in(stage), "labelCol"));
    } else if (stage.isSet(ColumnParam.LABEL.of(stage))) {
      throw new BadInputException("Set labelCol or responses, but not both.");
    }
    List<String> found =
        named.stream().map(name -> response(stage, schema, name, "responses")).toList();
    if (Set.copyOf(found).size() < found.size()) {
      throw new BadInputException("responses names a column twice.");
    }
    return found;
  }

  private static String response(Params stage, StructType schema, String given, String param) {
    InputColumns inputs = InputColumns.of(stage, schema);
    int position = InputColumns.findResponse(schema, given, param);
    String name = schema.fields()[position].name();
    if (inputs.includes(position)) {
      throw new BadInputException(
          "Column " + Names.quote(name) + " cannot be both in inputCols and the " + param + ".");
    }
    return name;
  }

  /** For an update, {@code known} has the model's variables. */
  private static Points select(
      Params stage, Settings settings, Dataset<?> rows, List<Variables> known) {
    StructType schema = rows.schema();
    List<String> all = List.of(schema.fieldNames());
    InputColumns own = InputColumns.of(stage, schema);
    List<String> inputs = new ArrayList<>(own.names(rows));
    List<String> covariates =
        NamedColumns.following(settings, inputs).stream()
            .filter(name -> !inputs.contains(name))
            .map(name -> all.get(InputColumns.findInput(schema, name, "covariates")))
            .distinct()
            .toList();
    inputs.addAll(covariates);
    List<String> responses = responses(stage, settings, schema);
    for (String response : responses) {
      if (covariates.contains(response)) {
        throw BadInputException.of(
            "Column %s cannot be both in {covariates} and the %s.",
            Names.quote(response), responses.size() == 1 ? "labelCol" : "responses");
      }
    }
    String noiseSd = named(settings, Settings.NOISE_SD, schema, "noiseSd");
    String censored = named(settings, Settings.CENSORED, schema, "censored");
    RowLayout.requireOwnColumn(
        censored, Stream.concat(inputs.stream(), responses.stream()).toList(), responses.size());
    if (noiseSd != null && (inputs.contains(noiseSd) || responses.contains(noiseSd))) {
      throw TrainingData.noiseRefusal(noiseSd);
    }
    List<Column> columns = new ArrayList<>(own.columns());
    Stream.of(
            covariates.stream(),
            responses.stream(),
            Stream.ofNullable(noiseSd),
            Stream.ofNullable(censored))
        .flatMap(names -> names)
        .forEach(name -> columns.add(InputColumns.literal(name)));
    Dataset<Row> narrow = rows.select(columns.toArray(Column[]::new));
    Levels levels = levels(narrow, inputs, settings);
    List<Variables> each = new ArrayList<>();
    for (String response : responses) {
      Recording recording =
          ResponseTexts.recording(
              narrow, response, censored, known.stream().skip(each.size()).findFirst());
      each.add(new Variables(inputs, response, noiseSd, levels, recording));
    }
    int first = own.columns().size() + covariates.size();
    return points(
        narrow, InputColumns.of(stage, narrow.schema()).reading(covariates, levels), first, each);
  }

  private static @Nullable String named(
      Settings settings, Setting<String> setting, StructType schema, String param) {
    List<String> all = List.of(schema.fieldNames());
    return NamedColumns.in(settings, setting, all).stream()
        .map(name -> all.get(InputColumns.findNumeric(schema, name, param)))
        .findAny()
        .orElse(null);
  }

  /** The responses begin at the column {@code first}. */
  private static Points points(
      Dataset<Row> rows, InputColumns inputs, int first, List<Variables> variables) {
    int width = variables.get(0).inputs().size();
    RowLayout layout = new RowLayout(variables);
    Function<Row, double[]> point =
        row -> {
          double[] values = Arrays.copyOf(inputs.read(row, width), layout.width());
          layout.readResponses(at -> row.get(first + at - width), new Cell(), values);
          return values;
        };
    return new Points(rows.javaRDD().map(point), variables);
  }

  private static Levels levels(Dataset<Row> rows, List<String> inputs, Settings settings) {
    List<String> declared = NamedColumns.in(settings, Settings.CATEGORIES, inputs);
    Map<Integer, List<String>> byInput = new HashMap<>();
    for (StructField field : rows.schema().fields()) {
      if (InputColumns.isText(field) && inputs.contains(field.name())) {
        JavaRDD<Row> column = rows.select(InputColumns.literal(field.name())).javaRDD();
        List<String> levels = Levels.distinct(column.map(row -> Levels.level(row.get(0))));
        if (Levels.areNumbers(levels) && !declared.contains(field.name())) {
          throw InputColumns.wrongType(
              field, "it holds numbers or dates. Cast it to double, or name it in categories.");
        }
        Levels.requireFewEnough(field.name(), levels);
        byInput.put(inputs.indexOf(field.name()), List.copyOf(levels));
      }
    }
    return new Levels(byInput);
  }
}
