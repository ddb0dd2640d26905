package localgp.settings;

/** The user's options or data are at fault. The message names the cause and the remedy. */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final Message message;

  public BadInputException(String message) {
    this(Message.of("%s", message));
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
    this.message = Message.of("%s", message);
  }

  private BadInputException(Message message) {
    super(message.toString());
    this.message = message;
  }

  /** A refusal that names options, as in <code>of("{theta} has %d values.", count)</code>. */
  public static BadInputException of(String template, Object... arguments) {
    return new BadInputException(Message.of(template, arguments));
  }

  /** Sets the cause of a refusal that has none yet. */
  public BadInputException causedBy(Throwable cause) {
    initCause(cause);
    return this;
  }

  /** The message, for a front end to spell. {@link #getMessage} spells it for Java. */
  public Message message() {
    return message;
  }
}
