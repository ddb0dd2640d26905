package localgp.internal.command;

import java.util.Objects;

/** The release of localgp, as the jar's manifest gives it. */
public final class Version {
  public static final String NUMBER =
      Objects.requireNonNullElse(
          Version.class.getPackage().getImplementationVersion(), "unpackaged");

  private Version() {}
}
