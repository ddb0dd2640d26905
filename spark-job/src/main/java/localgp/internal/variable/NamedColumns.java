package localgp.internal.variable;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import localgp.internal.table.ReadOptions;
import localgp.internal.table.scan.Names;
import localgp.settings.BadInputException;
import localgp.settings.Setting;
import localgp.settings.Settings;

/** The columns that settings name. Users may spell them as freely as inputs; the fit may not. */
public final class NamedColumns {
  /** The settings that name inputs. */
  public static final List<Setting<String>> OF_INPUTS =
      List.of(
          Settings.LONLAT,
          Settings.PERIODIC,
          Settings.SEASON,
          Settings.LOG_INPUTS,
          Settings.CATEGORIES,
          Settings.COVARIATES,
          Settings.EXPOSURE,
          Settings.SOURCE);

  /**
   * What these name is an input of the model, though it enters no distance and need not be listed
   * as one.
   */
  public static final List<Setting<String>> APART =
      List.of(Settings.COVARIATES, Settings.EXPOSURE, Settings.SOURCE);

  private NamedColumns() {}

  /** The names in a setting, spelled as among the columns. One that is not there is left as is. */
  public static List<String> in(Settings settings, Setting<String> setting, List<String> columns) {
    return items(settings, setting).stream()
        .map(item -> match(item.substring(0, nameLength(item, setting)), setting, columns))
        .toList();
  }

  /** The covariates and the like, which follow the listed inputs unless they are among them. */
  public static List<String> following(Settings settings, List<String> columns) {
    return APART.stream()
        .flatMap(setting -> in(settings, setting, columns).stream())
        .distinct()
        .toList();
  }

  /** The names that {@link Settings#RESPONSES} gives, as they are spelled there; or none. */
  public static List<String> responses(Settings settings) {
    return settings.given(Settings.RESPONSES).map(ReadOptions::split).orElse(List.of());
  }

  /** The settings, with the names in one of them as {@link #key}s of the columns. */
  public static Settings spelled(Settings settings, Setting<String> setting, List<String> columns) {
    String text =
        items(settings, setting).stream()
            .map(
                item -> {
                  int end = nameLength(item, setting);
                  return key(match(item.substring(0, end), setting, columns)) + item.substring(end);
                })
            .collect(joining(","));
    return text.isEmpty() ? settings : settings.with(setting, text);
  }

  /**
   * What the fit calls a column. Its settings divide names by commas, so a name cannot have one.
   */
  public static String key(String name) {
    return name.strip().replaceAll("\\s*,\\s*", ";");
  }

  private static List<String> items(Settings settings, Setting<String> setting) {
    return settings
        .given(setting)
        .filter(text -> !text.equals("none"))
        .map(ReadOptions::split)
        .orElse(List.of());
  }

  private static int nameLength(String item, Setting<String> setting) {
    return setting.equals(Settings.PERIODIC) || setting.equals(Settings.SEASON)
        ? item.lastIndexOf('=')
        : item.length();
  }

  private static String match(String name, Setting<String> setting, List<String> columns) {
    int[] found = Names.find(columns.stream().map(NamedColumns::key).toList(), key(name));
    if (found.length > 1) {
      throw BadInputException.of(
          "%s names %s, which could be any of the columns %s. Spell it exactly.",
          setting,
          Names.quote(name),
          Names.list(Arrays.stream(found).mapToObj(columns::get).toList()));
    }
    return found.length == 0 ? name : columns.get(found[0]);
  }
}
