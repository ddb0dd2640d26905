package localgp.internal.command;

import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import localgp.settings.BadInputException;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** How each front end spells the options that a message names. */
public enum Spelling implements UnaryOperator<String> {
  COMMAND_LINE,
  SPARK_ML,
  SCIKIT_LEARN;

  private static final Pattern DASH = Pattern.compile("-([a-z])");

  @Override
  public String apply(String option) {
    if (this == COMMAND_LINE) {
      return "--" + option;
    } else if (this == SCIKIT_LEARN) {
      return switch (option) {
        case "inputs" -> "the columns of X";
        // An estimator that has an attribute transform is taken for a transformer.
        case "transform" -> "response_transform";
        case "missing" -> "DataFrame.replace, to make it NaN";
        case "out" -> "path";
        case "overwrite" -> "overwrite=True";
        default -> option.replace('-', '_');
      };
    }
    return switch (option) {
      case "inputs" -> "inputCols";
      // A stage's own method is called transform.
      case "transform" -> "responseTransform";
      case "missing" -> "DataFrame.replace, to make it null";
      case "out" -> "path";
      case "overwrite" -> "write().overwrite()";
      default -> DASH.matcher(option).replaceAll(dash -> dash.group(1).toUpperCase(Locale.ROOT));
    };
  }

  /** Runs an action, and spells its refusal, or an executor's beneath Spark's wrappers. */
  public <T> T refusing(Supplier<T> action) {
    try {
      return action.get();
    } catch (Exception e) {
      BadInputException refusal = ExceptionUtils.throwableOfType(e, BadInputException.class);
      if (refusal == null) {
        throw e;
      }
      throw spelled(refusal);
    }
  }

  public BadInputException spelled(BadInputException refusal) {
    return new BadInputException(refusal.message().spelled(this), refusal);
  }
}
