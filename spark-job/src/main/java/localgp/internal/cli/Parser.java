package localgp.internal.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import localgp.internal.command.Arguments;
import localgp.internal.command.Command;
import localgp.internal.command.Command.Section;
import localgp.internal.command.Console;
import localgp.internal.command.Option;
import localgp.internal.command.Version;
import localgp.settings.BadInputException;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns the declared commands into a picocli parser and its help. */
final class Parser {
  private static final int HELP_WIDTH = 100;

  private final List<Command> commands;

  Parser(List<Command> commands) {
    this.commands = commands;
  }

  /** Nothing, if the words only asked for the help or the version, which is then printed. */
  Optional<Invocation> parse(String[] words, Console console) throws IOException {
    ParseResult result = match(words);
    ParseResult last = result.hasSubcommand() ? result.subcommand() : result;
    if (result.isVersionHelpRequested() || last.isVersionHelpRequested()) {
      console.result("localgp " + Version.NUMBER);
      return Optional.empty();
    }
    Optional<Command> command =
        commands.stream().filter(c -> c.name().equals(last.commandSpec().name())).findFirst();
    if (result.isUsageHelpRequested() || last.isUsageHelpRequested()) {
      console.result(usage(command.map(c -> spec(c, true)).orElseGet(this::root)));
      return Optional.empty();
    }
    if (command.isEmpty()) {
      throw new BadInputException("Give a command.\n\n" + usage(root()));
    }
    return Optional.of(invocation(command.get(), last, console));
  }

  private ParseResult match(String[] words) {
    try {
      return new CommandLine(root())
          .setExpandAtFiles(false)
          .setInterpolateVariables(false)
          .parseArgs(words);
    } catch (ParameterException e) {
      String hint =
          e instanceof UnmatchedArgumentException unknown && !unknown.getSuggestions().isEmpty()
              ? " Did you mean " + String.join(" or ", unknown.getSuggestions()) + "?"
              : "";
      String name = e.getCommandLine().getCommandSpec().qualifiedName();
      throw new BadInputException(e.getMessage() + "." + hint + " See '" + name + " --help'.", e);
    }
  }

  private Invocation invocation(Command command, ParseResult result, Console console) {
    Map<String, String> given = new HashMap<>();
    Map<String, String> spark = new HashMap<>();
    Optional.ofNullable(result.matchedOption(Invocation.CONFIG.toString()))
        .map(file -> ConfigFile.read(file.getValue(), commands))
        .ifPresent(
            file -> {
              given.putAll(file.options());
              spark.putAll(file.spark());
            });
    List<Option> matched = new ArrayList<>(options(command));
    given.keySet().retainAll(matched.stream().map(Option::name).toList());
    matched.removeIf(option -> !result.hasMatchedOption(option.toString()));
    matched.forEach(option -> option.displaces().forEach(given::remove));
    for (Option option : matched) {
      Object value = result.matchedOption(option.toString()).getValue();
      if (value instanceof String[] settings) {
        for (String setting : settings) {
          addSparkSetting(setting, spark);
        }
      } else {
        given.put(option.name(), value.toString());
      }
    }
    spark.forEach(console::guard);
    return new Invocation(command, new Arguments(given), spark);
  }

  private static void addSparkSetting(String setting, Map<String, String> spark) {
    String[] pair = setting.split("=", 2);
    if (pair.length < 2 || !pair[0].startsWith("spark.")) {
      throw new BadInputException(
          "--conf takes spark.NAME=VALUE. Put spark.hadoop. before the name of a Hadoop setting.");
    }
    spark.put(pair[0], pair[1]);
  }

  static List<Section> sections(Command command) {
    List<Section> sections = new ArrayList<>(command.sections());
    sections.add(Invocation.GENERAL);
    return sections;
  }

  static List<Option> options(Command command) {
    return sections(command).stream().flatMap(section -> section.options().stream()).toList();
  }

  private CommandSpec root() {
    CommandSpec root = withHelp(CommandSpec.create().name("localgp"));
    root.usageMessage()
        .customSynopsis("localgp COMMAND [OPTIONS]")
        .description("Local Gaussian process prediction for massive data, on Apache Spark.")
        .footer(
            "",
            "Example:",
            "  localgp predict " + literal(commands.get(0).examples().get(0)),
            "",
            "'localgp COMMAND --help' lists a command's options.");
    commands.forEach(command -> root.addSubcommand(command.name(), spec(command, false)));
    return root;
  }

  /** Picocli's groups give the help its headings, but would hide their options' values. */
  private static CommandSpec spec(Command command, boolean grouped) {
    CommandSpec spec = withHelp(CommandSpec.create().name(command.name()));
    List<String> footer = new ArrayList<>(List.of("", "Examples:"));
    command.examples().forEach(e -> footer.add("  localgp " + command.name() + " " + literal(e)));
    spec.usageMessage()
        .customSynopsis("localgp " + command.name() + " [OPTIONS]")
        .description(literal(command.summary()))
        .footer(footer.toArray(String[]::new));
    int order = 0;
    for (Section section : sections(command)) {
      ArgGroupSpec.Builder group =
          ArgGroupSpec.builder().validate(false).heading("%n" + section.title() + ":%n");
      for (Option option : section.options()) {
        OptionSpec declared = declare(option).order(++order).build();
        if (grouped) {
          group.addArg(declared);
        } else {
          spec.addOption(declared);
        }
      }
      if (grouped) {
        spec.addArgGroup(group.order(order).build());
      }
    }
    return spec;
  }

  private static OptionSpec.Builder declare(Option option) {
    OptionSpec.Builder spec =
        OptionSpec.builder(option.toString()).description(literal(option.help()));
    if (option.isFlag()) {
      return spec.type(boolean.class).arity("0");
    }
    Class<?> type = option.equals(Invocation.CONF) ? String[].class : String.class;
    return spec.type(type).arity("1").paramLabel(option.label());
  }

  private static CommandSpec withHelp(CommandSpec spec) {
    spec.usageMessage().width(HELP_WIDTH).longOptionsMaxWidth(26).sortOptions(false);
    return spec.addOption(
            OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this.").build())
        .addOption(
            OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Show the version.")
                .build());
  }

  private static String usage(CommandSpec spec) {
    return new CommandLine(spec).setSeparator(" ").getUsageMessage(Ansi.OFF).stripTrailing();
  }

  /** Picocli takes help texts for format strings. */
  private static String literal(String text) {
    return text.replace("%", "%%");
  }
}
