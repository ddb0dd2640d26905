package localgp.internal.model;

import java.io.Serializable;
import java.util.Locale;
import localgp.internal.saved.Fields;
import localgp.settings.Message;
import localgp.settings.Setting;

/**
 * Something that the fit chose or noticed, for the user to read.
 *
 * @param words a sentence, which holds no option's name
 * @param option the name of the option that overrides or mends it
 * @param gain the share by which it lowered the held-out error, or 0 if that was not measured
 * @param warning whether the user should look into it
 */
public record Finding(String words, String option, double gain, boolean warning)
    implements Serializable {
  public static Finding choice(String words, Setting<?> setting, double gain) {
    return new Finding(words, setting.name(), gain, false);
  }

  public static Finding warning(String words, Setting<?> setting) {
    return new Finding(words, setting.name(), 0, true);
  }

  /** The sentence with its gain and its option. */
  public Message message() {
    String gained =
        gain > 0 ? String.format(Locale.ROOT, "held-out error %.1f%% lower; ", 100 * gain) : "";
    return Message.of("%s (%ssee {" + option + "}).", words, gained);
  }

  Fields save() {
    return new Fields()
        .put("words", words)
        .put("option", option)
        .put("gain", gain)
        .put("warning", warning);
  }

  static Finding load(Fields saved) {
    if (!saved.text("option").matches("[a-z-]+")) {
      throw new IllegalArgumentException("'option' is not the name of an option");
    }
    return new Finding(
        saved.text("words"), saved.text("option"), saved.number("gain"), saved.flag("warning"));
  }
}
