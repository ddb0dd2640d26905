package localgp.internal.cli;

import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import localgp.internal.command.Command;
import localgp.settings.BadInputException;

/** A properties file of options, which several commands may share, and of Spark settings. */
record ConfigFile(Map<String, String> options, Map<String, String> spark) {

  static ConfigFile read(String file, List<Command> commands) {
    Set<String> known = new HashSet<>();
    commands.forEach(command -> Parser.options(command).forEach(o -> known.add(o.name())));
    known.removeAll(List.of(Invocation.CONFIG.name(), Invocation.CONF.name()));
    Properties properties = load(file);
    ConfigFile config = new ConfigFile(new HashMap<>(), new HashMap<>());
    for (String key : properties.stringPropertyNames()) {
      if (!key.startsWith("spark.") && !known.contains(key)) {
        throw new BadInputException(
            file + " sets '" + key + "', which is no option. Write options as in 'size = 50'.");
      }
      (known.contains(key) ? config.options : config.spark)
          .put(key, properties.getProperty(key).strip());
    }
    return config;
  }

  private static Properties load(String file) {
    try {
      Properties properties = new Properties();
      properties.load(new StringReader(Files.readString(Path.of(file)).replace("\uFEFF", "")));
      return properties;
    } catch (NoSuchFileException e) {
      String remedy =
          Exit.isInYarnContainer() ? " On YARN, ship it with --files, and give its bare name." : "";
      throw new BadInputException(
          "--config " + file + " does not exist on this machine." + remedy, e);
    } catch (CharacterCodingException e) {
      throw new BadInputException("--config " + file + " is not UTF-8 text. Save it as such.", e);
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException("Cannot read --config " + file + ": " + e, e);
    }
  }
}
