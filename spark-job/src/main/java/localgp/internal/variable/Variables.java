package localgp.internal.variable;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.settings.Setting;
import localgp.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * The columns that a model is made of, as the training data spells them.
 *
 * @param noiseSd the column of known measurement errors, if there is one
 */
public record Variables(
    List<String> inputs,
    String response,
    @Nullable String noiseSd,
    Levels levels,
    Recording recording)
    implements Serializable {
  public Variables {
    inputs = List.copyOf(inputs);
  }

  /** With a response of plain numbers. */
  public Variables(List<String> inputs, String response, @Nullable String noiseSd, Levels levels) {
    this(inputs, response, noiseSd, levels, Recording.PLAIN);
  }

  /** Numeric inputs, and no known errors. */
  public static Variables of(List<String> inputs, String response) {
    return new Variables(inputs, response, null, Levels.NONE);
  }

  /**
   * The inputs, the response, any known errors and any sides: the order in which their values are
   * held.
   */
  public List<String> names() {
    List<String> names = new ArrayList<>(inputs);
    names.add(response);
    Stream.ofNullable(noiseSd).forEach(names::add);
    Stream.ofNullable(recording.sides()).forEach(names::add);
    return names;
  }

  /** The settings as the fit takes them: names spelled exactly, and text inputs as categories. */
  public Settings resolve(Settings given) {
    Settings settings = NamedColumns.spelled(given, Settings.NOISE_SD, names());
    settings = NamedColumns.spelled(settings, Settings.CENSORED, names());
    for (Setting<String> setting : NamedColumns.OF_INPUTS) {
      settings = NamedColumns.spelled(settings, setting, inputs);
    }
    List<String> categories =
        Stream.concat(
                Stream.concat(
                    NamedColumns.in(settings, Settings.CATEGORIES, inputs).stream(),
                    NamedColumns.in(settings, Settings.SOURCE, inputs).stream()),
                IntStream.range(0, inputs.size()).filter(levels::has).mapToObj(inputs::get))
            .map(NamedColumns::key)
            .distinct()
            .sorted()
            .toList();
    return categories.isEmpty()
        ? settings
        : settings.with(Settings.CATEGORIES, String.join(",", categories));
  }
}
