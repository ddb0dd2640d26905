package localgp.internal.stage;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import localgp.internal.command.Spelling;
import localgp.settings.Setting;
import localgp.settings.Settings;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import scala.Function1;

/** Derives a Spark ML parameter from a {@link Setting}: its name, default, check and help. */
public final class SettingParams {
  private SettingParams() {}

  public static Param<String> word(Params stage, Setting<?> setting) {
    return new Param<>(stage, name(setting), help(setting), check(setting));
  }

  public static DoubleParam number(Params stage, Setting<Double> setting) {
    return new DoubleParam(stage, name(setting), help(setting), check(setting));
  }

  public static DoubleArrayParam numbers(Params stage, Setting<List<Double>> setting) {
    return new DoubleArrayParam(stage, name(setting), help(setting), check(setting));
  }

  public static IntParam count(Params stage, Setting<Integer> setting) {
    return new IntParam(stage, name(setting), help(setting), check(setting));
  }

  public static LongParam seed(Params stage, Setting<Long> setting) {
    return new LongParam(stage, name(setting), help(setting));
  }

  public static BooleanParam flag(Params stage, Setting<Boolean> setting) {
    return new BooleanParam(stage, name(setting), help(setting));
  }

  public static void setDefaults(Params stage) {
    for (Setting<?> setting : Settings.all()) {
      defaultOf(setting).ifPresent(value -> stage.setDefault(find(stage, setting), value));
    }
  }

  public static void write(Settings settings, Params stage) {
    for (Setting<?> setting : Settings.all()) {
      givenIn(settings, setting).ifPresent(value -> stage.set(find(stage, setting), value));
    }
  }

  /** The options that are set, and the defaults of a stage saved when those were different. */
  public static Settings read(Params stage) {
    Settings settings = Settings.defaults();
    for (Setting<?> setting : Settings.all()) {
      Param<Object> param = find(stage, setting);
      if (stage.isDefined(param)) {
        String text = text(stage.getOrDefault(param));
        boolean usual = defaultOf(setting).map(SettingParams::text).equals(Optional.of(text));
        if (stage.isSet(param) || !usual) {
          settings = settings.with(setting.name(), text);
        }
      }
    }
    return settings;
  }

  private static Param<Object> find(Params stage, Setting<?> setting) {
    return stage.getParam(name(setting));
  }

  private static String name(Setting<?> setting) {
    return Spelling.SPARK_ML.apply(setting.name());
  }

  private static String help(Setting<?> setting) {
    return setting.help() + " It is " + setting.accepts() + ".";
  }

  private static <T> Optional<Object> defaultOf(Setting<T> setting) {
    return setting.defaultValue().map(value -> sparkValue(setting, value));
  }

  private static <T> Optional<Object> givenIn(Settings settings, Setting<T> setting) {
    return settings.given(setting).map(value -> sparkValue(setting, value));
  }

  private static <T> Object sparkValue(Setting<T> setting, T value) {
    if (value instanceof List<?> numbers) {
      return numbers.stream().mapToDouble(Double.class::cast).toArray();
    }
    return value instanceof Number || value instanceof Boolean ? value : setting.format(value);
  }

  private static String text(Object value) {
    return value instanceof double[] numbers
        ? Arrays.stream(numbers).mapToObj(Double::toString).collect(joining(","))
        : value.toString();
  }

  /** Throws the setting's refusal, which says more than Spark's "invalid value". */
  private static <T> Function1<T, Object> check(Setting<?> setting) {
    String name = setting.name();
    return (Function1<T, Object> & Serializable)
        value -> {
          Spelling.SPARK_ML.refusing(() -> Settings.defaults().with(name, text(value)));
          return true;
        };
  }
}
